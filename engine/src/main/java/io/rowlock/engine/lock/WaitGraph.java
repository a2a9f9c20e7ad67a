package io.rowlock.engine.lock;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Searches the graph of who waits for whom. The caller holds the queue latch. */
final class WaitGraph {
  private WaitGraph() {}

  /** A shortest cycle through the owner, starting with it; empty if there is none. */
  static List<LockOwner> cycleThrough(LockOwner start) {
    Map<LockOwner, LockOwner> reachedFrom = new HashMap<>();
    Deque<LockOwner> frontier = new ArrayDeque<>(List.of(start));
    while (!frontier.isEmpty()) {
      LockOwner owner = frontier.remove();
      LockWait wait = owner.waiting;
      if (wait == null) {
        continue;
      }
      for (LockOwner blocker : wait.lock.blockersOf(wait)) {
        if (blocker.waiting == start.waiting) {
          return pathTo(owner, reachedFrom);
        }
        if (reachedFrom.putIfAbsent(blocker, owner) == null) {
          frontier.add(blocker);
        }
      }
    }
    return List.of();
  }

  private static List<LockOwner> pathTo(LockOwner end, Map<LockOwner, LockOwner> reachedFrom) {
    Deque<LockOwner> path = new ArrayDeque<>();
    for (LockOwner owner = end; owner != null; owner = reachedFrom.get(owner)) {
      path.addFirst(owner);
    }
    return List.copyOf(path);
  }
}
