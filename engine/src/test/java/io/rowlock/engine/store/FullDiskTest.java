package io.rowlock.engine.store;

import static io.rowlock.engine.store.Fixtures.OTHER;
import static io.rowlock.engine.store.Fixtures.TREE;
import static io.rowlock.engine.store.Fixtures.assertRows;
import static io.rowlock.engine.store.Fixtures.deletes;
import static io.rowlock.engine.store.Fixtures.failureOf;
import static io.rowlock.engine.store.Fixtures.puts;
import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.engine.disk.SimulatedDisk;
import io.rowlock.engine.disk.StorageException.Reason;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever has filled the disk, removing rows gets the operator out. */
@Timeout(60)
class FullDiskTest {
  private static final String RESERVE = "rowlock.reserve";
  private static final int RESERVE_BYTES = 128 << 10;
  private static final int DISK_BYTES = 8 << 20;
  private static final int ROW_BYTES = 500;
  private static final StoreOptions OPTIONS =
      Fixtures.OPTIONS.withLogSegmentBytes(2 * RESERVE_BYTES).withChangedNodeBytes(16 << 20);

  private SimulatedDisk disk = new SimulatedDisk(1);
  private Store store;

  @BeforeEach
  void open() {
    disk.leaveRoom(DISK_BYTES);
    store = Store.open(disk, OPTIONS);
  }

  @AfterEach
  void close() {
    store.close();
  }

  @ParameterizedTest
  @CsvSource({"false, false", "false, true", "true, false", "true, true"})
  void deletingRowsMakesRoom(boolean othersTakeTheRest, boolean restart) {
    long rows = fill();
    assertThat(rows * ROW_BYTES).as("most of the disk is used").isGreaterThan(DISK_BYTES * 3 / 4);
    if (othersTakeTheRest) {
      disk.leaveRoom(0);
    }
    failureOf(Reason.DISK_FULL, () -> commit(puts(OTHER, 0, 1000, ROW_BYTES)));
    if (restart) {
      restart();
    }

    commit(deletes(TREE, 0, rows / 4));

    assertWritesWorkAgain();
    assertRows(store, TREE, rows / 4, rows, ROW_BYTES);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void droppingATreeMakesRoomThoughItsRowsCouldNeverBeCheckpointed(boolean restart) {
    commit(puts(TREE, 0, 1000, ROW_BYTES));
    store.checkpoint();
    commit(puts(TREE, 1000, 3000, ROW_BYTES));
    disk.leaveRoom(0);
    if (restart) {
      restart();
    }
    failureOf(Reason.DISK_FULL, store::checkpoint);
    commit(deletes(TREE, 0, 1));
    failureOf(Reason.DISK_FULL, () -> commit(puts(OTHER, 0, 1, ROW_BYTES)));

    commit(List.of(new Change.Drop(TREE)));

    assertWritesWorkAgain();
  }

  @Test
  void aDeleteThatIsTooLargeForTheReserveIsRefusedAndSmallerOnesWork() {
    long rows = fill();
    List<Change> scattered =
        deletes(TREE, 0, rows / 2).stream().filter(delete -> rowOf(delete) % 4 == 0).toList();

    assertThat(failureOf(Reason.DISK_FULL, () -> commit(scattered)))
        .hasMessageContaining("delete fewer rows");
    assertRows(store, TREE, 0, rows, ROW_BYTES);

    commit(deletes(TREE, 0, rows / 4));
    assertWritesWorkAgain();
  }

  private static int rowOf(Change delete) {
    return ((Change.Delete) delete).key()[Long.BYTES - 1];
  }

  private long fill() {
    for (long rows = 0; ; rows += 100) {
      CompletableFuture<Long> answer =
          store.commitLog().submit(puts(TREE, rows, rows + 100, ROW_BYTES));
      if (answer.exceptionally(failure -> -1L).join() < 0) {
        failureOf(Reason.DISK_FULL, answer::join);
        return rows;
      }
    }
  }

  private void assertWritesWorkAgain() {
    commit(puts(OTHER, 0, 100, ROW_BYTES));
    assertThat(disk.content(RESERVE)).hasSize(RESERVE_BYTES);
    store.checkIntegrity();
    restart();
    assertRows(store, OTHER, 0, 100, ROW_BYTES);
  }

  private void restart() {
    long free = disk.freeBytes();
    disk = disk.afterKill();
    store.close();
    disk.leaveRoom(free);
    store = Store.open(disk, OPTIONS);
  }

  private void commit(List<Change> changes) {
    store.commitLog().submit(changes).join();
  }
}
