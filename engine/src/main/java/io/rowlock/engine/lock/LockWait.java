package io.rowlock.engine.lock;

import org.jspecify.annotations.Nullable;

/** A place in a lock's queue. Its links are guarded by the lock table's queue latch. */
public final class LockWait {
  final LockOwner owner;
  final Lock lock;
  final LockMode mode;
  final Runnable onGrant;
  private final @Nullable LockOwner partner;

  @Nullable LockWait ahead;
  @Nullable LockWait behind;

  /** Links the requests that one release has granted, so that listing them allocates nothing. */
  @Nullable LockWait grantedNext;

  LockWait(
      LockOwner owner, @Nullable LockOwner partner, Lock lock, LockMode mode, Runnable onGrant) {
    this.owner = owner;
    this.partner = partner;
    this.lock = lock;
    this.mode = mode;
    this.onGrant = onGrant;
  }

  void setWaiting(boolean waiting) {
    owner.waiting = waiting ? this : null;
    if (partner != null) {
      partner.waiting = owner.waiting;
    }
  }
}
