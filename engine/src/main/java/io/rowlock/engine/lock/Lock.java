package io.rowlock.engine.lock;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The holders and the queue of one key. {@link LockTable} says which latches guard it. */
final class Lock {
  final LockKey key;
  private LockMode mode = LockMode.SHARED;

  // Nearly every lock has one holder, which then costs no set.
  private @Nullable LockOwner sole;
  private @Nullable Set<LockOwner> several;

  private @Nullable LockWait first;
  private @Nullable LockWait last;

  Lock(LockKey key) {
    this.key = key;
  }

  boolean hasQueue() {
    return first != null;
  }

  boolean isUnused() {
    return holderCount() == 0 && first == null;
  }

  /** Grants the request unless it conflicts with a holder or would pass somebody in the queue. */
  boolean tryGrant(LockOwner owner, LockMode wanted) {
    boolean grants = wouldGrant(owner, wanted);
    if (grants) {
      grant(owner, wanted);
    }
    return grants;
  }

  boolean wouldGrant(LockOwner owner, LockMode wanted) {
    return isHeldBy(owner)
        ? mode.covers(wanted) || admits(owner, wanted)
        : !hasQueue() && admits(owner, wanted);
  }

  /** Lets a holder keep just this mode, or nothing. */
  void weaken(LockOwner owner, @Nullable LockMode kept) {
    if (!isHeldBy(owner)) {
      throw new IllegalStateException(owner + " does not hold " + key);
    }
    mode = LockMode.SHARED;
    if (kept != null) {
      return;
    }
    if (several != null) {
      several.remove(owner);
    }
    sole = null;
  }

  /** An upgrade goes first: whoever is queued may be waiting for its shared lock. */
  void enqueue(LockWait wait) {
    if (isHeldBy(wait.owner)) {
      wait.behind = first;
    } else {
      wait.ahead = last;
    }
    link(wait.ahead, wait);
    link(wait, wait.behind);
    wait.owner.waiting = wait;
  }

  void dequeue(LockWait wait) {
    link(wait.ahead, wait.behind);
    wait.owner.waiting = null;
  }

  /** Grants requests from the head of the queue for as long as they fit. */
  List<LockWait> grantQueued() {
    List<LockWait> granted = new ArrayList<>(1);
    for (LockWait head = first; head != null && admits(head.owner, head.mode); head = first) {
      dequeue(head);
      grant(head.owner, head.mode);
      granted.add(head);
    }
    return granted;
  }

  List<LockOwner> holdersInTheWayOf(LockOwner owner, LockMode wanted) {
    List<LockOwner> others = new ArrayList<>();
    if (mode.conflictsWith(wanted)) {
      others.addAll(holders());
      others.remove(owner);
    }
    return others;
  }

  void describeTo(List<LockStatus> report) {
    for (LockOwner holder : holders()) {
      report.add(new LockStatus(key, holder, mode, List.of()));
    }
    for (LockWait wait = first; wait != null; wait = wait.behind) {
      report.add(describe(wait));
    }
  }

  LockStatus describe(LockWait wait) {
    List<LockOwner> holders = holdersInTheWayOf(wait.owner, wait.mode);
    return new LockStatus(
        key, wait.owner, wait.mode, holders.isEmpty() ? wait.blockers() : holders);
  }

  private boolean admits(LockOwner owner, LockMode wanted) {
    int others = holderCount() - (isHeldBy(owner) ? 1 : 0);
    return others == 0 || !mode.conflictsWith(wanted);
  }

  private void grant(LockOwner owner, LockMode wanted) {
    if (wanted == LockMode.EXCLUSIVE) {
      mode = wanted;
    }
    if (several != null) {
      several.add(owner);
    } else if (sole == null || sole == owner) {
      sole = owner;
    } else {
      several = new LinkedHashSet<>(List.of(sole, owner));
      sole = null;
    }
  }

  private void link(@Nullable LockWait ahead, @Nullable LockWait behind) {
    if (ahead == null) {
      first = behind;
    } else {
      ahead.behind = behind;
    }
    if (behind == null) {
      last = ahead;
    } else {
      behind.ahead = ahead;
    }
  }

  private boolean isHeldBy(LockOwner owner) {
    return sole == owner || (several != null && several.contains(owner));
  }

  private int holderCount() {
    return several != null ? several.size() : sole == null ? 0 : 1;
  }

  private Collection<LockOwner> holders() {
    return several != null ? several : sole == null ? List.of() : List.of(sole);
  }
}
