package io.rowlock.engine.tx;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.lock.LockMode;
import io.rowlock.engine.lock.WaitPolicy;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.RowChange;
import io.rowlock.engine.row.StoredRow;
import io.rowlock.engine.row.TreeId;
import io.rowlock.engine.store.Change;
import io.rowlock.engine.store.Snapshot;
import io.rowlock.engine.store.Store;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Step} can do. Valid only while the step runs. Any method may unwind the step in
 * order to wait or to move to a worker, and run it again later; so may a read through a view.
 */
public final class Attempt {
  /** A transaction gets this many guards on one table. The next one guards the whole table. */
  public static final int MAX_GUARDS_PER_TABLE = 2048;

  /** With more guarded ranges of its own, a write is quicker to look up its entries. */
  private static final int MAX_OWN_RANGES = 16;

  /** The writes that were blocked before the statement began have serials up to this. */
  final long serialAtStart;

  private final Transaction tx;
  private final WorkMeter meter;
  private final PendingWrites earlier;
  private final PendingWrites savepoint;
  private int number;
  private boolean hasPriority;
  private boolean hasLookedAgain;
  private long retainedBytes;

  /** Null unless a guard has found that its scan missed something; then the rows to wait for. */
  private @Nullable Map<LockKey, LockMode> missed;

  Attempt(Transaction tx, PendingWrites start) {
    this.tx = tx;
    this.serialAtStart = tx.manager.guards.lastSerial();
    this.meter = new WorkMeter(tx);
    this.earlier = start;
    this.savepoint = Objects.requireNonNullElse(start.fallback(), PendingWrites.NOTHING);
  }

  /**
   * The newest committed rows under the writes of earlier statements. The caller closes it. Leaving
   * out the running statement's writes keeps it from meeting the rows that it has just changed.
   */
  public View newest() {
    return viewOf(tx.manager.store().snapshot(meter), earlier);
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
    return viewOf(tx.stableSnapshot().share(meter), earlier);
  }

  /** As {@link #newest()}, but with the running statement's writes so far. */
  public View current() {
    return viewOf(tx.manager.store().snapshot(meter), tx.pending());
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
      throw policy == WaitPolicy.NOWAIT
          ? lockIsBusy()
          : new Suspension(new Suspension.Locked(key, mode, false));
    }
    return claim;
  }

  /** Whether the lock cannot be had now without waiting. It takes nothing. */
  public boolean isBusy(LockKey key, LockMode mode) {
    return tx.manager.locks().isBusy(tx.owner(), key, mode);
  }

  /**
   * Whether the step is long enough to gain by {@link #awaitInPlace}, and has set no guard yet. The
   * lock's holder must be free to write what the statement is looking for.
   */
  public boolean canWaitInPlace() {
    return isOnWorker() && !tx.guards().hasAnyOfAttempt();
  }

  /**
   * To be thrown by a step that keeps its own place, to wait for a lock without starting again. Its
   * claims and writes stay, and it is next run, as the same attempt, when the lock is granted.
   */
  public RuntimeException awaitInPlace(LockKey key, LockMode mode) {
    return new Suspension(new Suspension.Locked(key, mode, true));
  }

  /**
   * To be thrown when {@link SessionLocks#tryLock} has failed. The step runs again once its session
   * has the lock, or else after the time limit if there is one.
   */
  public RuntimeException awaitForSession(LockKey key, LockMode mode, @Nullable Duration limit) {
    return new Suspension(new Suspension.SessionLocked(key, mode, limit));
  }

  /**
   * Changes a row. The caller holds its exclusive lock, or for an index entry that of its row. Once
   * it has written a table's row and all its entries, it must {@link #passGuards}.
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
    if (tree.isTemporary()) {
      writeTemporary(tree, key, after);
      return;
    }
    PendingWrites pending = tx.pending();
    RowChange replaced = pending.rows().get(tree, key);
    RowChange change =
        new RowChange(tree, key, replaced == null ? before : replaced.before(), after);
    if (replaced == null) {
      tx.writtenKeys().add(tree, key);
    }
    tx.publish(pending.with(change, replaced, savepoint.rows()));
    checkSize();
  }

  /** False if nobody else has a guard on this index, so a write need not work out its entries. */
  public boolean mayBeGuarded(TreeId index) {
    int[] own = {0};
    return tx.manager.guards.guards.any(
        index, KeyRange.ALL, guard -> guard.owner != tx.owner() || ++own[0] > MAX_OWN_RANGES);
  }

  /**
   * Waits for any guard that the written row disturbs, among those on one of its places.
   *
   * @param entry a key that the row has, or had, in the index
   */
  public void passGuards(TreeId table, byte[] key, TreeId index, byte[] entry) {
    RowChange change = requireNonNull(tx.pending().rows().get(table, key));
    for (Guard guard : tx.manager.guards.guards.overlapping(index, KeyRange.only(entry))) {
      if (guard.owner == tx.owner()) {
        continue;
      }
      work(1);
      if (guard.holdsOff(tx.owner(), change)) {
        tx.guards().block(change, guard.owner);
        throw new Suspension(new Suspension.Guarded(guard.key));
      }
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

  /**
   * Drops a tree at commit, or empties a temporary one now. The caller has locked out all who write
   * to it.
   */
  public void drop(TreeId tree) {
    PendingWrites pending = tx.pending();
    tx.publish(
        tree.isTemporary()
            ? pending.with(temporaryRowsOf(pending).emptied(tree), 0)
            : pending.with(new Change.Drop(tree)));
  }

  /**
   * Guards the condition of a finished scan until the transaction ends. The step must then {@link
   * #requireNoPhantoms}, once it has set all the guards that it has ready.
   *
   * @param scanned the view that the scan read
   * @param reread the rows of that view which it read again, and whether each still matched
   * @param mode that in which the statement locks the rows that it finds
   */
  public void guard(
      Condition condition,
      View scanned,
      Map<LockKey, Boolean> reread,
      LockMode mode,
      WaitPolicy policy) {
    Condition.Extent extent = condition.extent();
    if (extent.table().isTemporary()) {
      return; // Nobody else can write to it.
    }
    work(extent.ranges().size());
    Guard guard = tx.guards().set(condition, extent);
    checkSize();
    PhantomCheck check = new PhantomCheck(this, tx, condition, extent);
    check.findUncommitted();
    if (check.overtaken != null && policy == WaitPolicy.WAIT) {
      throw new Suspension(new Suspension.Guarded(check.overtaken.key));
    }
    if (check.uncommitted.isEmpty() && !check.findCommitted(scanned, reread)) {
      return;
    }
    if (guard != null) {
      guard.exempt(check.uncommitted.keySet());
    }
    missed = missed != null ? missed : new LinkedHashMap<>();
    for (LockKey row : check.uncommitted.values()) {
      if (policy == WaitPolicy.NOWAIT) {
        throw lockIsBusy();
      }
      missed.merge(row, mode, LockMode::plus);
    }
  }

  /**
   * If it returns, the guarded scans missed no row that meets their conditions, and none can come
   * to meet them before the transaction ends.
   */
  public void requireNoPhantoms() {
    if (missed != null) {
      throw new Suspension(new Suspension.Stale(missed));
    }
  }

  /** Counts work, a unit a row. Lets a cancelled step stop, and moves a long one to a worker. */
  public void work(long units) {
    meter.add(units);
  }

  /** Whether the step has been moved off its home thread. */
  public boolean isOnWorker() {
    return meter.onWorker;
  }

  /** Returns only on a worker, where the step may take its time and wait for the disk. */
  public void requireWorker() {
    meter.requireWorker();
  }

  /** Says that if the step has to move to a worker, it must not queue behind other statements. */
  public void takePriority() {
    hasPriority = true;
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
    tx.memory.resize(tx.bytes() - tx.outsideBytes + bytes + retainedBytes);
    tx.outsideBytes = bytes;
  }

  /** To be thrown when what the step has read is out of date: it runs again at once. */
  public RuntimeException restart() {
    return new Suspension(new Suspension.Stale(Map.of()));
  }

  /** Starts the step again, unless this has done so before. */
  public void restartOnce() {
    if (!hasLookedAgain) {
      hasLookedAgain = true;
      throw restart();
    }
  }

  /** To be thrown to have the step run again after a while. */
  public RuntimeException pause(Duration duration) {
    return new Suspension(new Suspension.Paused(duration));
  }

  /** The step starts from the top. */
  void begin() {
    if (number++ > 0) {
      tx.manager.counts().repeatedAttempts.increment();
    }
    meter.reset();
    retainedBytes = 0;
    missed = null;
  }

  void moveToWorker() {
    meter.onWorker = true;
  }

  Executor workers() {
    return hasPriority ? tx.manager.workers().priority() : tx.manager.workers();
  }

  void end() {
    meter.end();
  }

  private View viewOf(Snapshot snapshot, PendingWrites writes) {
    return new View(snapshot, writes.rows(), temporaryRowsOf(writes), meter);
  }

  private TemporaryRows temporaryRowsOf(PendingWrites writes) {
    if (writes.temporary() != null) {
      return writes.temporary();
    }
    return tx.temporaryTrees == null ? TemporaryRows.NONE : tx.temporaryTrees.committed();
  }

  private void writeTemporary(TreeId tree, byte[] key, byte @Nullable [] value) {
    TemporaryRows before = temporaryRowsOf(tx.pending());
    TemporaryRows after = before.with(tree, key, value);
    requireNonNull(tx.temporaryTrees).makeRoom(before, after);
    tx.publish(
        tx.pending().with(after, temporaryRowsOf(savepoint).keptAfterChangeOf(before, tree, key)));
    checkSize();
  }

  private void checkSize() {
    tx.memory.resize(tx.bytes() + retainedBytes);
  }

  private static TransactionException lockIsBusy() {
    return new TransactionException(TransactionException.Reason.LOCK_BUSY, "The lock is taken");
  }
}
