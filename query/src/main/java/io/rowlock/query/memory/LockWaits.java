package io.rowlock.query.memory;

import io.rowlock.engine.lock.LockOwner;
import io.rowlock.engine.lock.LockStatus;
import io.rowlock.engine.lock.LockTable;
import java.util.HashSet;
import java.util.Set;

/** The connections that wait for locks at one moment, and those that they wait for. */
public record LockWaits(Set<Long> waiting, Set<Long> blocking) {
  public static LockWaits in(LockTable locks) {
    LockWaits waits = new LockWaits(new HashSet<>(), new HashSet<>());
    for (LockOwner owner : locks.waiters()) {
      LockStatus wait = locks.waitOf(owner);
      if (wait != null) {
        waits.waiting.add(owner.connectionId());
        wait.blockers().forEach(blocker -> waits.blocking.add(blocker.connectionId()));
      }
    }
    return waits;
  }
}
