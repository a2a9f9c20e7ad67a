package io.rowlock.query.database;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rowlock.engine.disk.SimulatedDisk;
import io.rowlock.engine.disk.StorageException;
import io.rowlock.engine.store.Store;
import io.rowlock.engine.store.StoreOptions;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** DDL that ends badly after it has begun to write its trees leaves none of them. */
class TreeBuildingTest {
  private static final String ADD_INDEXES = "ALTER TABLE t ADD KEY (a), ADD KEY (b)";

  private final SimulatedDisk disk = new SimulatedDisk(0);
  private TestDatabase database;
  private TestDatabase.Client client;

  @BeforeEach
  void open(@TempDir Path folder) {
    database =
        new TestDatabase(
            folder, options -> options, () -> Store.open(disk, StoreOptions.defaults()));
    client = database.connect();
    client.run("CREATE TABLE t (id INT PRIMARY KEY, a INT, b INT)");
    client.run("INSERT INTO t VALUES (1, 2, 3), (4, 5, 6)");
  }

  @AfterEach
  void close() {
    database.close();
  }

  @Test
  void whenItsOwnCommitFails() {
    // Each index has a commit of its own, and the third would name them in the catalog.
    whileLogging(
        3,
        () -> {
          throw new StorageException(StorageException.Reason.OUT_OF_RESOURCES, "No handle");
        });

    assertLeavesNothing("No handle");
  }

  @Test
  void whenItIsKilledBetweenTwoTrees() {
    whileLogging(
        1,
        () ->
            TestDatabase.join(
                client.call(
                    session -> {
                      session.cancel();
                      return CompletableFuture.completedFuture(true);
                    })));

    assertLeavesNothing("interrupted");
  }

  /** Runs the action once, as the commit with this place among the coming ones is written. */
  private void whileLogging(int place, Runnable action) {
    long before = database.store().lastCommit() + place - 1;
    AtomicBoolean done = new AtomicBoolean();
    disk.script(
        call -> {
          if (call.onLog()
              && call.kind() == SimulatedDisk.Kind.WRITE
              && database.store().lastCommit() == before
              && !done.getAndSet(true)) {
            action.run();
          }
          return SimulatedDisk.Fate.PROCEED;
        });
  }

  private void assertLeavesNothing(String message) {
    assertThatThrownBy(() -> client.run(ADD_INDEXES)).hasMessageContaining(message);
    Structure.verify(database);
    client.run(ADD_INDEXES);
    Structure.verify(database);
  }
}
