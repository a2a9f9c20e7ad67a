package io.rowlock.engine.store;

import static io.rowlock.engine.store.Fixtures.OPTIONS;
import static io.rowlock.engine.store.Fixtures.TREE;
import static io.rowlock.engine.store.Fixtures.key;
import static io.rowlock.engine.store.Fixtures.puts;
import static io.rowlock.engine.store.Fixtures.value;
import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.engine.disk.SimulatedDisk;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class RowTierTest {
  private static final int ROWS = 10_000;
  private static final long TIER_BYTES = 1 << 20;

  @Test
  void tierAnswersRepeatedReadsWithinItsBudgetAndNeverWithAnotherVersion() {
    StoreOptions options = OPTIONS.withNodeCacheBytes(64 << 10).withRowTierBytes(TIER_BYTES);
    try (Store store = Store.open(new SimulatedDisk(1), options, Runnable::run)) {
      store.commitLog().submit(puts(TREE, 0, ROWS, 200)).join();
      store.checkpoint();
      Snapshot old = store.snapshot();
      for (int round = 0; round < 6; round++) {
        read(old, 1, 200);
      }
      assertThat(store.statistics().rowTierBytes()).isBetween(TIER_BYTES / 4, TIER_BYTES);

      for (int round = 0; round < 5; round++) {
        read(old, 20, 200);
      }
      StoreStatistics before = store.statistics();
      read(old, 20, 200);
      assertThat(store.statistics().rowTierHits() - before.rowTierHits()).isGreaterThan(400);
      assertThat(store.statistics().pageReads() - before.pageReads()).isLessThan(100);

      store.commitLog().submit(puts(TREE, 0, ROWS, 150)).join();
      store.checkpoint();
      try (Snapshot current = store.snapshot()) {
        for (int round = 0; round < 3; round++) {
          read(current, 20, 150);
          read(old, 20, 200);
        }
      }
      old.close();
    }
  }

  /** Reads every nth row, in an order that defeats the node cache. */
  private static void read(Snapshot snapshot, int nth, int valueBytes) {
    for (long i = 0; i < ROWS / nth; i++) {
      long row = i * 7919 % (ROWS / nth) * nth;
      if (!Arrays.equals(snapshot.get(TREE, key(row)).value(), value(row, valueBytes))) {
        throw new AssertionError("Row " + row + " is of another version");
      }
    }
  }
}
