package io.rowlock.engine.store;

import static io.rowlock.engine.store.Fixtures.OPTIONS;
import static io.rowlock.engine.store.Fixtures.OTHER;
import static io.rowlock.engine.store.Fixtures.TREE;
import static io.rowlock.engine.store.Fixtures.assertRows;
import static io.rowlock.engine.store.Fixtures.deletes;
import static io.rowlock.engine.store.Fixtures.failureOf;
import static io.rowlock.engine.store.Fixtures.key;
import static io.rowlock.engine.store.Fixtures.puts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.rowlock.engine.disk.SimulatedDisk;
import io.rowlock.engine.disk.SimulatedDisk.Fate;
import io.rowlock.engine.disk.SimulatedDisk.Kind;
import io.rowlock.engine.disk.StorageException.Reason;
import io.rowlock.engine.row.Cursor;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.TreeId;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The bounds on disk space, heap and restart work. */
class StoreSpaceTest {
  private static final StoreOptions SMALL =
      OPTIONS
          .withNodeCacheBytes(128 << 10)
          .withChangedNodeBytes(256 << 10)
          .withSnapshotBytes(320 << 10)
          .withLogTailBytes(384 << 10)
          .withLogSegmentBytes(64 << 10);

  private final SimulatedDisk disk = new SimulatedDisk(1);

  private static void load(Store store, TreeId tree, int rows, int valueBytes) {
    for (int i = 0; i < rows; i += 100) {
      store.commitLog().submit(puts(tree, i, i + 100, valueBytes)).join();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {100, 200, 1000, 1400, 2100, 5000, 20_000})
  void ascendingRowsFillTheirPages(int valueBytes) {
    try (Store store = Store.open(disk, SMALL)) {
      int rows = (4 << 20) / valueBytes / 100 * 100;
      load(store, TREE, rows, valueBytes);
      store.checkpoint();
      assertThat(store.statistics().usedPageBytes())
          .isLessThan(rows * (valueBytes + 8L) * 125 / 100);
      assertRows(store, TREE, 0, rows, valueBytes);
      assertThat(store.statistics().nodeCacheBytes()).isLessThanOrEqualTo(SMALL.nodeCacheBytes());
    }
  }

  @Test
  void rowsThatAscendInTheMiddleOfTheTreeFillTheirPages() {
    try (Store store = Store.open(disk, OPTIONS)) {
      for (long i = 0; i < 2000; i += 50) {
        for (long stream = 0; stream < 4; stream++) {
          store
              .commitLog()
              .submit(puts(TREE, (stream << 32) + i, (stream << 32) + i + 50, 200))
              .join();
        }
      }
      store.checkpoint();
      assertThat(store.statistics().usedPageBytes()).isLessThan(8000 * 208 * 120L / 100);
    }
  }

  @Test
  void thinNodesMergeAndTheFileShrinks() {
    try (Store store = Store.open(disk, SMALL)) {
      load(store, TREE, 20_000, 200);
      store.commitLog().submit(puts(OTHER, 0, 3, 20_000)).join();
      store.checkpoint();
      long full = disk.usedBytes();
      for (int i = 0; i < 20_000; i += 20) {
        store.commitLog().submit(deletes(TREE, i + 1, i + 20)).join();
      }
      store.checkpoint();
      assertThat(disk.usedBytes()).isLessThan(full / 4);
      assertRows(store, OTHER, 0, 3, 20_000);
      store.checkIntegrity();
    }
  }

  @Test
  void dropReadsNothingAndAnIdleStoreGivesItsSpaceBack() {
    try (Store store = Store.open(disk, SMALL.withNodeCacheBytes(0))) {
      load(store, TREE, 20_000, 200);
      store.checkpoint();
      long reads = store.statistics().pageReads();
      List<Change> changes = new ArrayList<>(puts(OTHER, 0, 10, 10));
      changes.add(new Change.Drop(TREE));

      store.commitLog().submit(changes).join();

      assertThat(store.statistics().pageReads()).isEqualTo(reads);
      await().until(() -> disk.usedBytes() < 512 << 10);
      assertRows(store, OTHER, 0, 10, 10);
      store.checkIntegrity();
    }
  }

  @Test
  void oldSnapshotPinsOnlyWhatItReachesWhileQueueTurns() {
    try (Store store = Store.open(disk, SMALL)) {
      load(store, TREE, 1000, 200);
      try (Snapshot old = store.snapshot()) {
        long largest = 0;
        for (int head = 0; head < 100_000; head += 50) {
          List<Change> changes = new ArrayList<>(deletes(TREE, head, head + 50));
          changes.addAll(puts(TREE, head + 1000, head + 1050, 200));
          store.commitLog().submit(changes).join();
          largest = Math.max(largest, disk.usedBytes());
        }
        assertThat(largest).as("after 20 MB passed through").isLessThan(2 << 20);
        assertRows(old, TREE, 0, 1000, 200);
        store.checkIntegrity();
      }
    }
  }

  @Test
  void closingSnapshotOnIdleStoreGivesItsPagesBack() {
    try (Store store = Store.open(disk, OPTIONS.withPageBytes(256).withLogSegmentBytes(64 << 10))) {
      load(store, TREE, 20_000, 100);
      try (Snapshot old = store.snapshot()) {
        store.commitLog().submit(List.of(new Change.Drop(TREE))).join();
        store.checkpoint();
        assertRows(old, TREE, 0, 20_000, 100);
      }
      await().until(() -> disk.usedBytes() < 512 << 10);
    }
  }

  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void checkpointEndsUnderLoadThoughTheFileCannotShrink() {
    try (Store store = Store.open(disk, SMALL)) {
      load(store, TREE, 10_000, 200);
      store.commitLog().submit(puts(OTHER, 0, 1, 200_000)).join();
      store.checkpoint();
      store.commitLog().submit(List.of(new Change.Drop(TREE))).join();
      disk.script(
          call -> {
            if (call.kind() == Kind.SYNC && call.onData()) {
              var unused = store.commitLog().submit(puts(TREE, 0, 1, 8));
            }
            return Fate.PROCEED;
          });

      store.checkpoint();

      assertRows(store, OTHER, 0, 1, 200_000);
    }
  }

  @Test
  void snapshotsPastTheBudgetAreGivenUp() {
    try (Store store = Store.open(disk, OPTIONS.withSnapshotBytes(300 << 10))) {
      store.commitLog().submit(puts(TREE, 0, 1000, 200)).join();
      Snapshot large = store.snapshot();
      Cursor cursor = large.scan(TREE, KeyRange.ALL, Direction.ASCENDING);
      store.commitLog().submit(puts(TREE, 0, 1000, 100)).join();
      Snapshot small = store.snapshot();
      assertRows(large, TREE, 0, 1000, 200);

      store.commitLog().submit(puts(TREE, 0, 1000, 50)).join();

      assertThat(store.statistics().snapshotBytes()).isLessThanOrEqualTo(300 << 10);
      failureOf(Reason.SNAPSHOT_TOO_OLD, () -> large.get(TREE, key(1)));
      failureOf(Reason.SNAPSHOT_TOO_OLD, cursor::next);
      assertRows(small, TREE, 0, 1000, 100);
      large.close();
      small.close();
      store.checkIntegrity();
    }
  }

  @Test
  void commitThatTouchesMoreLeavesThanTheBudgetSpillsThem() {
    try (Store store = Store.open(disk, SMALL)) {
      load(store, TREE, 20_000, 200);
      store.checkpoint();
      List<Change> spread =
          IntStream.range(0, 2000)
              .mapToObj(i -> puts(TREE, i * 10L, i * 10L + 1, 200).get(0))
              .toList();

      store.commitLog().submit(spread).join();

      assertThat(store.statistics().changedNodeBytes()).isLessThan(SMALL.changedNodeBytes());
      assertRows(store, TREE, 0, 20_000, 200);
      store.checkIntegrity();
    }
  }

  @Test
  void restartReadsTheTailAndNotTheData() {
    SimulatedDisk restarted;
    try (Store store = Store.open(disk, SMALL)) {
      load(store, TREE, 50_000, 200);
      restarted = disk.afterPowerCut();
    }
    AtomicInteger reads = new AtomicInteger();
    restarted.script(
        call -> {
          reads.addAndGet(call.kind() == Kind.READ ? 1 : 0);
          return Fate.PROCEED;
        });
    try (Store store = Store.open(restarted, SMALL)) {
      assertThat(reads).hasValueLessThan(100);
      assertRows(store, TREE, 0, 50_000, 200);
    }
  }
}
