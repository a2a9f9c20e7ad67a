package io.rowlock.query.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.rowlock.engine.disk.SimulatedDisk;
import io.rowlock.engine.disk.StorageException;
import io.rowlock.engine.store.Store;
import io.rowlock.engine.store.StoreOptions;
import io.rowlock.protocol.thin.data.BinaryIds;
import io.rowlock.query.object.BinaryTypes;
import io.rowlock.query.object.Metadata;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What statements make of a store that refuses their commits. */
class FailedCommitTest {
  private static final int JOB = BinaryIds.ofName("Job");

  private final SimulatedDisk disk = new SimulatedDisk(0);
  private TestDatabase database;
  private TestDatabase.Client client;

  @BeforeEach
  void open(@TempDir Path folder) {
    StoreOptions options = StoreOptions.defaults().withLogSegmentBytes(256 << 10);
    database = new TestDatabase(folder, same -> same, () -> Store.open(disk, options));
    client = database.connect();
    client.run("CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, v BLOB, KEY (v(4)))");
  }

  @AfterEach
  void close() {
    database.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"DELETE FROM t WHERE id < 150", "TRUNCATE t", "DROP TABLE t"})
  void removingRowsGetsTheOperatorOutOfAFullDisk(String removal) {
    client.run("CREATE TABLE other (v BLOB)");
    disk.leaveRoom(3 << 20);
    Throwable refusal = null;
    while (refusal == null) {
      refusal = catchThrowable(() -> client.run("INSERT INTO t (v) VALUES (REPEAT('x', 7000))"));
    }
    assertThat(refusal).hasMessageContaining("The disk is full");
    disk.leaveRoom(0);

    client.run(removal);

    client.run("INSERT INTO other VALUES (REPEAT('x', 50000))");
    Structure.verify(database);
  }

  @Test
  void anObjectIsNotStoredWithoutTheDescriptionOfItsType() {
    String insert =
        "INSERT INTO t (v) VALUES (thin_set(NULL, 'Job', 'n', 'java.lang.Integer', x'0301000000'))";
    BinaryTypes ofAnotherReader = new BinaryTypes(new Metadata(database.store()));
    AtomicBoolean failed = new AtomicBoolean();
    disk.script(
        call -> {
          if (call.onLog() && !failed.getAndSet(true)) {
            throw new StorageException(StorageException.Reason.OUT_OF_RESOURCES, "Just once");
          }
          return SimulatedDisk.Fate.PROCEED;
        });

    // A statement that starts again on a worker may have submitted the description again.
    Throwable failure = catchThrowable(() -> client.run(insert));

    assertThat(failed).isTrue();
    boolean described = new BinaryTypes(new Metadata(database.store())).find(JOB) != null;
    assertThat(client.query("SELECT COUNT(*) FROM t")).isEqualTo(described ? "1" : "0");
    assertThat(failure == null).isEqualTo(described);

    client.run(insert);
    database.store().whenCommitted(database.store().lastCommit()).join();
    assertThat(ofAnotherReader.find(JOB)).isNotNull();
  }
}
