package io.rowlock.engine.tx;

import io.rowlock.engine.lock.LockMode;
import org.jspecify.annotations.Nullable;

/** A lock that the running statement has just asked for and got. */
public final class Claim {
  private final HeldLocks locks;
  private final HeldLock lock;
  private final @Nullable LockMode claimedBefore;

  Claim(HeldLocks locks, HeldLock lock, @Nullable LockMode claimedBefore) {
    this.locks = locks;
    this.lock = lock;
    this.claimedBefore = claimedBefore;
  }

  /**
   * Takes the request back, because the row turned out not to be wanted. What the transaction held
   * before stays. Claims on one key are dropped newest first.
   */
  public void drop() {
    lock.claimed = claimedBefore;
    locks.drop(lock);
  }

  /** Says that the lock only reserves a new key, so undoing the insert frees it. */
  public void reservesNewKey() {
    if (lock.kept == null && claimedBefore == null) {
      locks.addReservation(lock);
    }
  }
}
