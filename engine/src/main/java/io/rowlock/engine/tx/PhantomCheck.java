package io.rowlock.engine.tx;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.lock.LockMode;
import io.rowlock.engine.lock.LockOwner;
import io.rowlock.engine.row.Cursor;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.RowChange;
import io.rowlock.engine.row.StoredRow;
import io.rowlock.engine.row.TreeId;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds what a scan has missed, once its {@link Guard} keeps further disturbing writes out: those
 * that are not committed yet, and those committed since its snapshot. It looks only within the
 * scan's extent, and nothing is kept for it while the scan runs.
 *
 * <p>A writer is forgotten only once its commit is in every new snapshot. So uncommitted writes are
 * looked for first, and none can slip between the two.
 */
final class PhantomCheck {
  /** For each transaction whose uncommitted writes disturb the condition, one such row. */
  final Map<LockOwner, LockKey> uncommitted = new LinkedHashMap<>(0);

  /** The last of the blocked writes that were there first, and that the guard would hold off. */
  @Nullable BlockedWrite overtaken;

  private final Attempt attempt;
  private final Transaction tx;
  private final RangeIndex<Transaction> writers;
  private final Condition condition;
  private final Condition.Extent extent;

  PhantomCheck(Attempt attempt, Transaction tx, Condition condition, Condition.Extent extent) {
    this.attempt = attempt;
    this.tx = tx;
    this.writers = tx.manager.guards.writers;
    this.condition = condition;
    this.extent = extent;
  }

  void findUncommitted() {
    for (KeyRange range : extent.ranges()) {
      examineWriters(extent.index(), range);
    }
    // A write that leaves a row's place in an index as it is has no change in that index.
    if (!extent.isPrimary() && writers.any(extent.table(), KeyRange.ALL, writer -> writer != tx)) {
      try (View now = attempt.newest()) {
        anyRowOf(
            now,
            key -> {
              examineWriters(extent.table(), KeyRange.only(key));
              return false;
            });
      }
    }
  }

  /** Whether a commit since the snapshot disturbs the condition. */
  boolean findCommitted(View scanned, Map<LockKey, Boolean> reread) {
    try (View now = attempt.newest()) {
      if (now.snapshot().lastChange(extent.table()) <= scanned.snapshot().commit()) {
        return false;
      }
      Predicate<byte[]> disturbs = key -> commitDisturbs(key, scanned, now, reread);
      return (extent.isPrimary()
              ? anyRow(
                  range ->
                      now.snapshot()
                          .scanChanged(
                              extent.table(),
                              range,
                              Direction.ASCENDING,
                              scanned.snapshot().generation()),
                  disturbs)
              : anyRowOf(now, disturbs))
          || (condition.mindsLosses() && anyRowOf(scanned, disturbs));
    }
  }

  private boolean anyRowOf(View view, Predicate<byte[]> test) {
    return anyRow(range -> view.scan(extent.index(), range, Direction.ASCENDING), test);
  }

  /** Whether the key of any row in the extent passes the test. */
  private boolean anyRow(Function<KeyRange, Cursor> scan, Predicate<byte[]> test) {
    for (KeyRange range : extent.ranges()) {
      for (Cursor entry = scan.apply(range); entry.next(); ) {
        attempt.work(1);
        if (test.test(extent.isPrimary() ? entry.key() : entry.row().value())) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean commitDisturbs(byte[] key, View scanned, View now, Map<LockKey, Boolean> reread) {
    StoredRow after = now.snapshot().get(extent.table(), key);
    if (after != null && after.commit() <= scanned.snapshot().commit()) {
      return false;
    }
    // A lock alone proves nothing: another scan of the statement may have taken it, later.
    LockKey row = LockKey.row(extent.table(), key);
    Boolean matched = reread.get(row);
    if (matched != null && matched && tx.locks.needs(row)) {
      return false;
    }
    StoredRow before =
        matched == null || matched ? scanned.snapshot().get(extent.table(), key) : null;
    return disturbs(
        new RowChange(
            extent.table(),
            key,
            before == null ? null : before.value(),
            after == null ? null : after.value()));
  }

  private void examineWriters(TreeId tree, KeyRange range) {
    List<Transaction> found = writers.overlapping(tree, range);
    attempt.work(1 + found.size());
    for (Transaction writer : found.size() > 1 ? new LinkedHashSet<>(found) : found) {
      if (writer != tx && !uncommitted.containsKey(writer.owner())) {
        examineChanges(writer, tree, range);
        writer.blockedWrites().forEach(this::examineBlocked);
      }
    }
  }

  /** Looks at all that the writer may yet commit, after a rollback to a savepoint too. */
  private void examineChanges(Transaction writer, TreeId tree, KeyRange range) {
    WriteBuffer newer = null;
    for (PendingWrites state = writer.pending(); state != null; state = state.fallback()) {
      WriteBuffer rows = state.rows();
      if (rows != newer) {
        attempt.work(1);
        for (Iterator<RowChange> changes = rows.scan(tree, range, Direction.ASCENDING);
            changes.hasNext(); ) {
          RowChange change = changes.next();
          boolean found =
              tree.equals(extent.table())
                  ? note(writer, change)
                  : note(writer, rowOf(rows, change.after()))
                      || note(writer, rowOf(rows, change.before()));
          if (found) {
            return;
          }
        }
      }
      newer = rows;
    }
  }

  private @Nullable RowChange rowOf(WriteBuffer rows, byte @Nullable [] key) {
    return key == null ? null : rows.get(extent.table(), key);
  }

  private boolean note(Transaction writer, @Nullable RowChange change) {
    attempt.work(1);
    if (change == null || !disturbs(change)) {
      return false;
    }
    // A change whose row is free has been committed or undone, or is only shown to its own query.
    LockKey row = LockKey.row(extent.table(), change.key());
    if (!attempt.isBusy(row, LockMode.SHARED)) {
      return false;
    }
    uncommitted.put(writer.owner(), row);
    return true;
  }

  private void examineBlocked(BlockedWrite write) {
    attempt.work(1);
    BlockedWrite own = tx.guards().blockedWrites.peek();
    if (write.blocker != tx.owner()
        && write.serial <= (own == null ? attempt.serialAtStart : own.serial)
        && (overtaken == null || write.serial > overtaken.serial)
        && write.change.tree().equals(extent.table())
        && disturbs(write.change)) {
      overtaken = write;
    }
  }

  private boolean disturbs(RowChange change) {
    synchronized (condition) {
      return condition.disturbedBy(change);
    }
  }
}
