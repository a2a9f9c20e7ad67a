package io.rowlock.engine.tx;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.lock.LockMode;
import io.rowlock.engine.lock.WaitPolicy;
import io.rowlock.engine.row.RowChange;
import io.rowlock.engine.row.StoredRow;
import io.rowlock.engine.row.TreeId;
import io.rowlock.engine.store.Change;
import io.rowlock.engine.store.Store;
import io.rowlock.engine.thread.Workers;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Step} can do. Valid only while the step runs. Any method but the views may unwind
 * the step in order to wait, and run it again later.
 */
public final class Attempt {
  /** About a millisecond of rows. An event loop does no more for one attempt. */
  static final int HOME_WORK_BUDGET = 1000;

  private final Transaction tx;
  private final boolean onWorker;
  private final WriteBuffer earlier;
  private boolean takesHugeValues;
  private long work;
  private long retainedBytes;

  /**
   * @param moved why it runs on a worker; null at home
   */
  Attempt(Transaction tx, Suspension.@Nullable Heavy moved) {
    this.tx = tx;
    this.onWorker = moved != null;
    this.takesHugeValues = moved != null && tx.manager.isHuge(moved.valueBytes());
    this.earlier = tx.pending().rows();
  }

  /**
   * The newest committed rows under the writes of earlier statements. The caller closes it. Leaving
   * out the running statement's writes keeps it from meeting the rows that it has just changed.
   */
  public View newest() {
    return new View(tx.manager.store().snapshot(), earlier);
  }

  /** One row as {@link #newest()} would show it. Under the row's lock, nobody else changes it. */
  public @Nullable StoredRow newest(TreeId tree, byte[] key) {
    work(1);
    try (View view = newest()) {
      return view.get(tree, key);
    }
  }

  /** As {@link #newest()}, but over the transaction's one snapshot, which the first call takes. */
  public View stable() {
    return new View(tx.stableSnapshot().share(), earlier);
  }

  /** As {@link #newest()}, but with the running statement's writes so far. */
  public View current() {
    return new View(tx.manager.store().snapshot(), tx.pending().rows());
  }

  /** One row as {@link #current()} would show it. */
  public @Nullable StoredRow current(TreeId tree, byte[] key) {
    work(1);
    try (View view = current()) {
      return view.get(tree, key);
    }
  }

  /** Takes a lock until the transaction ends, waiting if need be. */
  public Claim lock(LockKey key, LockMode mode) {
    return requireNonNull(lock(key, mode, WaitPolicy.WAIT));
  }

  /** Takes a lock until the transaction ends. Null if the policy is to skip, and it is busy. */
  public @Nullable Claim lock(LockKey key, LockMode mode, WaitPolicy policy) {
    work(1);
    Claim claim = tx.locks.tryClaim(key, mode);
    if (claim != null) {
      checkSize();
    } else if (policy != WaitPolicy.SKIP) {
      throw blocked(policy, new Suspension.Locked(key, mode));
    }
    return claim;
  }

  /** Whether the lock cannot be had now without waiting. It takes nothing. */
  public boolean isBusy(LockKey key, LockMode mode) {
    return tx.manager.locks().isBusy(tx.owner(), key, mode);
  }

  /**
   * Changes a row. The caller holds its exclusive lock, or for an index entry that of its row.
   *
   * @param before the value that {@link #current(TreeId, byte[])} gives
   * @param after the new value, or null to delete the row
   */
  public void write(TreeId tree, byte[] key, byte @Nullable [] before, byte @Nullable [] after) {
    if (key.length > Store.MAX_KEY_BYTES
        || (after != null && after.length > Store.MAX_VALUE_BYTES)) {
      throw new TransactionException(
          TransactionException.Reason.TOO_LARGE,
          "A key may have %d bytes and a row %d"
              .formatted(Store.MAX_KEY_BYTES, Store.MAX_VALUE_BYTES));
    }
    work(1);
    PendingWrites pending = tx.pending();
    RowChange replaced = pending.rows().get(tree, key);
    RowChange change =
        new RowChange(tree, key, replaced == null ? before : replaced.before(), after);
    tx.publish(pending.withRows(pending.rows().with(change, replaced)));
    checkSize();
    Guard guard = tx.manager.guards.inTheWayOf(tx, change);
    if (guard != null) {
      throw new Suspension(new Suspension.Guarded(guard.key));
    }
  }

  /** Runs a part of the step whose writes are undone if it throws. Its locks stay. */
  public void atomically(Runnable part) {
    PendingWrites before = tx.pending();
    tx.publish(before.withFallback(before));
    try {
      part.run();
    } catch (RuntimeException failure) {
      tx.publish(before);
      throw failure;
    }
    tx.publish(tx.pending().withFallback(before.fallback()));
  }

  /** Raises a counter at commit. It needs no lock, and the transaction's reads do not show it. */
  public void raise(TreeId tree, byte[] key, long atLeast) {
    tx.publish(tx.pending().with(new Change.Raise(tree, key, atLeast)));
  }

  /** Drops a tree at commit. The caller has locked out all who write to it. */
  public void drop(TreeId tree) {
    tx.publish(tx.pending().with(new Change.Drop(tree)));
  }

  /** Opens a guard, before the view that is to be scanned. It must be {@link #settle}d. */
  public Guard guard(TreeId tree) {
    work(1);
    return tx.guards().open(tree);
  }

  /**
   * Ends a guarded scan. If it returns, the scan missed no row that meets the condition, and none
   * can come to meet it before the transaction ends.
   *
   * @param mode the mode in which the statement locks the rows that it finds
   */
  public void settle(Guard guard, Condition covered, LockMode mode, WaitPolicy policy) {
    List<LockKey> missed = tx.guards().hold(guard, covered, tx.locks::needs);
    for (LockKey row : missed) {
      if (tx.locks.tryClaim(row, mode) == null) {
        throw blocked(policy, new Suspension.Unsettled(row, mode));
      }
    }
    if (!missed.isEmpty() || guard.overflowed()) {
      throw restart();
    }
  }

  /** Counts work, a unit a row. Lets a cancelled step stop, and moves a long one to a worker. */
  public void work(long units) {
    tx.checkNotCancelled();
    work += units;
    if (work > HOME_WORK_BUDGET) {
      leaveHome();
      work = 0;
      Workers.yieldIfDue();
    }
  }

  /**
   * Says that the step is about to work on a value of this size. A huge one has to wait its turn.
   */
  public void meet(long valueBytes) {
    if (!takesHugeValues && tx.manager.isHuge(valueBytes)) {
      throw new Suspension(new Suspension.Heavy(valueBytes));
    }
  }

  /** Whether the step has been moved off its home thread. */
  public boolean isOnWorker() {
    return onWorker;
  }

  /**
   * Returns only on a worker, where the step may take its time and wait for the disk. No value
   * moves it from there.
   */
  public void requireWorker() {
    leaveHome();
    takesHugeValues = true;
  }

  /** Counts heap that the step holds until it ends against the transaction's size limit. */
  public void retain(long bytes) {
    retainedBytes += bytes;
    checkSize();
  }

  /**
   * Says how much heap the frontend holds for the transaction in all, from now until it ends. That
   * counts against its size limit, and is not undone if the step fails later.
   */
  public void holdOutside(long bytes) {
    tx.memory.require(tx.bytes() - tx.outsideBytes + bytes + retainedBytes);
    tx.outsideBytes = bytes;
  }

  /** To be thrown when what the step has read is out of date: it runs again at once. */
  public RuntimeException restart() {
    return new Suspension(new Suspension.Stale());
  }

  /** To be thrown to have the step run again after a while. */
  public RuntimeException pause(Duration duration) {
    return new Suspension(new Suspension.Paused(duration));
  }

  private void leaveHome() {
    if (!onWorker) {
      throw new Suspension(new Suspension.Heavy(0));
    }
  }

  private void checkSize() {
    tx.memory.require(tx.bytes() + retainedBytes);
  }

  private static RuntimeException blocked(WaitPolicy policy, Suspension.Cause cause) {
    return policy == WaitPolicy.NOWAIT
        ? new TransactionException(TransactionException.Reason.LOCK_BUSY, "The lock is taken")
        : new Suspension(cause);
  }
}
