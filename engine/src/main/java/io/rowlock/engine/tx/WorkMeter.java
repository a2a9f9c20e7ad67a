package io.rowlock.engine.tx;

import io.rowlock.engine.memory.MemoryUse;
import io.rowlock.engine.memory.Reservation;
import io.rowlock.engine.row.PageMissListener;
import io.rowlock.engine.thread.Workers;
import org.jspecify.annotations.Nullable;

/**
 * Counts a step's work, a unit a row. It stops a cancelled step, moves a long one off its home
 * thread, and has it share the cores on a worker. A view that outlives the step still reports here,
 * and is then never unwound.
 */
final class WorkMeter implements PageMissListener {
  /** About a millisecond of rows. An event loop does no more for one attempt. */
  static final int HOME_BUDGET = 1000;

  /** A page from the kernel's cache. One that may need the device is never read at home. */
  private static final int PAGE_MISS = 25;

  /** Any number of workers may be reading at once, so a larger stored value is reserved first. */
  private static final int MAX_UNRESERVED_BYTES = 128 * 1024;

  /** Such a value is on the heap as a part of its row, and decoded. */
  private static final int COPIES = 2;

  private final Transaction tx;
  boolean onWorker;
  private boolean ended;
  private long work;
  private @Nullable Reservation largestValue;

  WorkMeter(Transaction tx) {
    this.tx = tx;
  }

  void reset() {
    work = 0;
  }

  void end() {
    ended = true;
    if (largestValue != null) {
      largestValue.close();
    }
  }

  void add(long units) {
    if (!ended) {
      tx.checkNotCancelled();
    }
    work += units;
    if (work > HOME_BUDGET) {
      requireWorker();
      work = 0;
      Workers.yieldIfDue();
    }
  }

  void requireWorker() {
    if (!onWorker && !ended) {
      throw new Suspension(new Suspension.Heavy());
    }
  }

  @Override
  public void beforeRead(boolean diskIsSlow) {
    if (diskIsSlow) {
      requireWorker();
    }
    add(PAGE_MISS);
  }

  @Override
  public void beforeLargeValue(int bytes) {
    if (bytes > MAX_UNRESERVED_BYTES && onWorker && !ended) {
      largestValue = largestValue != null ? largestValue : tx.account.open(MemoryUse.INPUT);
      largestValue.resize(Math.max(largestValue.bytes(), (long) COPIES * bytes));
    }
  }
}
