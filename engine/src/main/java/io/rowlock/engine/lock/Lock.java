package io.rowlock.engine.lock;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The holders and the queue of one key. {@link LockTable} says which latches guard it. */
final class Lock {
  final LockKey key;

  // Nearly every lock has one holder, which then costs no map.
  private @Nullable LockOwner sole;
  private LockMode soleMode = LockMode.SHARED;
  private @Nullable Holders several;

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
      set(owner, upgraded(owner, wanted));
    }
    return grants;
  }

  @Nullable LockOwner exclusiveHolder() {
    return soleMode == LockMode.EXCLUSIVE ? sole : null;
  }

  boolean wouldGrant(LockOwner owner, LockMode wanted) {
    return (!hasQueue() || isHeldFor(owner)) && admits(owner, upgraded(owner, wanted));
  }

  /** The mode that the owner will have once it has been granted this one too. */
  LockMode upgraded(LockOwner owner, LockMode wanted) {
    LockMode held = modeOf(owner);
    return held == null ? wanted : held.plus(wanted);
  }

  /** Lets a holder keep just this mode, or nothing. */
  void weaken(LockOwner owner, @Nullable LockMode kept) {
    if (modeOf(owner) != null) {
      set(owner, kept);
    }
  }

  /** An upgrade goes first: whoever is queued may be waiting for what it holds already. */
  void enqueue(LockWait wait) {
    if (isHeldFor(wait.owner)) {
      wait.behind = first;
    } else {
      wait.ahead = last;
    }
    link(wait.ahead, wait);
    link(wait, wait.behind);
    wait.setWaiting(true);
  }

  void dequeue(LockWait wait) {
    link(wait.ahead, wait.behind);
    wait.setWaiting(false);
  }

  /** Grants the request at the head of the queue, and returns it. Null if it does not fit. */
  @Nullable LockWait grantFirst() {
    LockWait head = first;
    if (head == null || !admits(head.owner, head.mode)) {
      return null;
    }
    set(head.owner, head.mode);
    dequeue(head);
    return head;
  }

  /**
   * Whom a request waits for: the holders in its way, and the requests at the head of the queue.
   * Those lead a search only to this lock's holders, so they are listed only until one of them
   * leads to all. That makes the cost of a search independent of the queue's length.
   */
  List<LockOwner> blockersOf(LockWait wait) {
    List<LockOwner> blockers = holdersInTheWayOf(wait);
    boolean leadsToAll = conflictingWith(wait.mode) == holderCount();
    for (LockWait ahead = first;
        !leadsToAll && ahead != null && ahead != wait;
        ahead = ahead.behind) {
      blockers.add(ahead.owner);
      leadsToAll = conflictingWith(ahead.mode) == holderCount();
    }
    return blockers;
  }

  void describeTo(List<LockStatus> report) {
    holders().forEach((holder, mode) -> report.add(new LockStatus(key, holder, mode, List.of())));
    for (LockWait wait = first; wait != null; wait = wait.behind) {
      report.add(describe(wait));
    }
  }

  LockStatus describe(LockWait wait) {
    List<LockOwner> holders = holdersInTheWayOf(wait);
    return new LockStatus(
        key, wait.owner, wait.mode, holders.isEmpty() ? blockersOf(wait) : holders);
  }

  Map<LockOwner, LockMode> holders() {
    return several != null ? several.modes : sole == null ? Map.of() : Map.of(sole, soleMode);
  }

  private List<LockOwner> holdersInTheWayOf(LockWait wait) {
    List<LockOwner> others = new ArrayList<>(2);
    if (!admits(wait.owner, wait.mode)) {
      holders()
          .forEach(
              (holder, mode) -> {
                if (holder != wait.owner
                    && holder != wait.owner.session
                    && mode.conflictsWith(wait.mode)) {
                  others.add(holder);
                }
              });
    }
    return others;
  }

  private boolean admits(LockOwner owner, LockMode wanted) {
    int conflicting = conflictingWith(wanted);
    return conflicting == 0
        || conflicting == conflictOf(owner, wanted) + conflictOf(owner.session, wanted);
  }

  private int conflictOf(@Nullable LockOwner holder, LockMode wanted) {
    LockMode held = holder == null ? null : modeOf(holder);
    return held != null && held.conflictsWith(wanted) ? 1 : 0;
  }

  private boolean isHeldFor(LockOwner owner) {
    LockOwner session = owner.session;
    return modeOf(owner) != null || (session != null && modeOf(session) != null);
  }

  private int conflictingWith(LockMode wanted) {
    if (several != null) {
      return several.conflictingWith(wanted);
    }
    return sole != null && soleMode.conflictsWith(wanted) ? 1 : 0;
  }

  private void set(LockOwner owner, @Nullable LockMode mode) {
    if (sole != null && sole != owner) {
      Holders both = new Holders();
      both.set(sole, soleMode);
      several = both;
      sole = null;
    }
    if (several != null) {
      several.set(owner, mode);
    } else if (mode == null) {
      sole = null;
    } else {
      sole = owner;
      soleMode = mode;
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

  private @Nullable LockMode modeOf(LockOwner owner) {
    return several != null ? several.modes.get(owner) : sole == owner ? soleMode : null;
  }

  private int holderCount() {
    return several != null ? several.modes.size() : sole == null ? 0 : 1;
  }
}
