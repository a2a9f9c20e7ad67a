package io.rowlock.engine.lock;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A place in a lock's queue. Its links are guarded by the lock table's queue latch. */
public final class LockWait {
  final LockOwner owner;
  final Lock lock;
  final LockMode mode;
  final Runnable onGrant;
  @Nullable LockWait ahead;
  @Nullable LockWait behind;

  LockWait(LockOwner owner, Lock lock, LockMode mode, Runnable onGrant) {
    this.owner = owner;
    this.lock = lock;
    this.mode = mode;
    this.onGrant = onGrant;
  }

  /**
   * Whom this request waits for directly. The walk stops at the nearest exclusive request, which
   * itself waits for everything ahead of it; that keeps a search of a long queue linear.
   */
  List<LockOwner> blockers() {
    List<LockOwner> blockers = new ArrayList<>(2);
    for (LockWait earlier = ahead; earlier != null; earlier = earlier.ahead) {
      if (earlier.mode.conflictsWith(mode)) {
        blockers.add(earlier.owner);
      }
      if (earlier.mode == LockMode.EXCLUSIVE) {
        return blockers;
      }
    }
    blockers.addAll(lock.holdersInTheWayOf(owner, mode));
    return blockers;
  }
}
