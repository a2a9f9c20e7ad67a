package io.rowlock.engine.lock;

import java.util.List;

/**
 * One held or awaited lock, for people to look at.
 *
 * @param blockers who holds it in the way, or else who is ahead in its queue; empty if it is held
 */
public record LockStatus(LockKey key, LockOwner owner, LockMode mode, List<LockOwner> blockers) {
  public boolean granted() {
    return blockers.isEmpty();
  }
}
