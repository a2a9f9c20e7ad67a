package io.rowlock.engine.tx;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.lock.LockMode;
import org.jspecify.annotations.Nullable;

/** A lock that a transaction holds, and how much of it is still needed. Null means no lock. */
final class HeldLock {
  final LockKey key;

  /** What the lock table has granted. */
  @Nullable LockMode granted;

  /** What finished statements need until the transaction ends. */
  @Nullable LockMode kept;

  /** What the running attempt needs. */
  @Nullable LockMode claimed;

  /** Whether it is on the running statement's list. */
  boolean listed;

  HeldLock(LockKey key) {
    this.key = key;
  }

  boolean grants(LockMode mode) {
    return granted != null && granted.covers(mode);
  }

  @Nullable LockMode needed() {
    return stronger(kept, claimed);
  }

  static @Nullable LockMode stronger(@Nullable LockMode a, @Nullable LockMode b) {
    return a == null ? b : b == null ? a : a.plus(b);
  }
}
