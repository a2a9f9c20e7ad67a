package io.rowlock.engine.tx;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.lock.LockOwner;
import io.rowlock.engine.row.RowChange;

/**
 * A write that has had to wait for a guard. Until its statement ends, a later statement whose guard
 * would hold it off again waits for its lock instead, so it is not overtaken. That lock is
 * provisional, as a guard's can be.
 */
final class BlockedWrite {
  final RowChange change;
  final LockKey key;

  /** Tells which of two has waited longer. */
  final long serial;

  /** The owner of the guard that it last waited for, who may of course go on. */
  volatile LockOwner blocker;

  BlockedWrite(RowChange change, long serial, LockOwner blocker) {
    this.change = change;
    this.key = LockKey.guard(change.tree(), serial);
    this.serial = serial;
    this.blocker = blocker;
  }
}
