package io.rowlock.engine.tx;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.lock.LockOwner;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.RowChange;
import io.rowlock.engine.row.TreeId;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Keeps phantoms out of a locking statement's result, in place of gap locks: another transaction's
 * write that disturbs its condition waits for its lock.
 *
 * <p>A guard is set when its scan is over, since only then is a LIMIT's bound known, and a {@link
 * PhantomCheck} then looks for what the scan has missed. If there is any, the statement waits for
 * the writers and runs again. Meanwhile the guard holds off all other writers, so that a stream of
 * inserts cannot starve the statement. It is then only <em>provisional</em>: the next attempt
 * brings a guard of its own, so this one is lifted rather than let it cause a deadlock.
 *
 * <p>A writer publishes its change and then looks for guards; a guard is published and then looks
 * for changes. So at least one of them sees the other.
 */
final class Guard {
  /** What a guard costs on the heap besides its condition, here and in the lock table. */
  static final int OVERHEAD_BYTES = 400;

  final LockOwner owner;
  final LockKey key;
  final Condition condition;
  final TreeId table;
  final List<RangeIndex.Entry<Guard>> entries = new ArrayList<>(1);
  final long bytes;

  /** The writers that its statement is waiting for, and that must therefore be able to go on. */
  private Set<LockOwner> exempt = Set.of();

  Guard(LockOwner owner, Condition condition, Condition.Extent extent, long serial) {
    this.owner = owner;
    this.condition = condition;
    this.table = extent.table();
    this.key = LockKey.guard(table, serial);
    long size = OVERHEAD_BYTES + condition.bytes();
    for (KeyRange range : extent.ranges()) {
      entries.add(new RangeIndex.Entry<>(extent.index(), range, this));
      size += RangeIndex.ENTRY_BYTES + 2L * range.from().length;
    }
    this.bytes = size;
  }

  /** Whether another transaction's change, already published, has to wait. */
  boolean holdsOff(LockOwner writer, RowChange change) {
    synchronized (condition) {
      return !exempt.contains(writer) && condition.disturbedBy(change);
    }
  }

  void exempt(Set<LockOwner> writers) {
    synchronized (condition) {
      exempt = writers;
    }
  }
}
