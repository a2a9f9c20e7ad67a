package io.rowlock.engine.lock;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Every lock of the server. Any thread may call it, and no call blocks beyond a latch.
 *
 * <p>A stripe's latch guards its locks. A lock with a queue changes only under the one queue latch
 * as well, which is taken first. So locks without contention never meet at a common latch, while
 * the deadlock search, which reads only locks with queues, sees a graph that holds still.
 *
 * <p>Only a new wait can close a cycle, since whoever is granted a lock is not waiting. Searching
 * from each new waiter therefore finds every deadlock as it forms.
 */
public final class LockTable {
  private static final int STRIPE_BITS = 6;
  private static final LockResult GRANTED = new LockResult.Granted();

  private final Object queueLatch = new Object();

  /** Guarded by the queue latch. */
  private final Set<LockOwner> queued = new HashSet<>();

  /** Whether that set has any, for a look without the latch. */
  private volatile boolean hasWaiters;

  private final Stripe[] stripes = new Stripe[1 << STRIPE_BITS];

  /** Its own monitor is its latch. */
  private static final class Stripe {
    final Map<LockKey, Lock> locks = new HashMap<>();
  }

  public LockTable() {
    Arrays.setAll(stripes, i -> new Stripe());
  }

  /** Takes or upgrades the lock if that needs no wait. */
  public boolean tryLock(LockOwner owner, LockKey key, LockMode mode) {
    Stripe stripe = stripeOf(key);
    synchronized (stripe) {
      Lock lock = stripe.locks.computeIfAbsent(key, Lock::new);
      if (!lock.hasQueue()) {
        return lock.tryGrant(owner, mode);
      }
    }
    synchronized (queueLatch) {
      synchronized (stripe) {
        return stripe.locks.computeIfAbsent(key, Lock::new).tryGrant(owner, mode);
      }
    }
  }

  /** Whether {@link #tryLock} would fail at this moment. */
  public boolean isBusy(LockOwner owner, LockKey key, LockMode mode) {
    Stripe stripe = stripeOf(key);
    synchronized (stripe) {
      Lock lock = stripe.locks.get(key);
      return lock != null && !lock.wouldGrant(owner, mode);
    }
  }

  /**
   * Takes or upgrades the lock, or queues for it.
   *
   * @param onGrant run if the request was queued, by the thread that frees the lock, outside every
   *     latch; it must be quick and must not throw
   */
  public LockResult lock(LockOwner owner, LockKey key, LockMode mode, Runnable onGrant) {
    Stripe stripe = stripeOf(key);
    synchronized (queueLatch) {
      LockWait wait;
      synchronized (stripe) {
        Lock lock = stripe.locks.computeIfAbsent(key, Lock::new);
        if (lock.tryGrant(owner, mode)) {
          return GRANTED;
        }
        wait = new LockWait(owner, lock, mode, onGrant);
        lock.enqueue(wait);
      }
      List<LockOwner> cycle = WaitGraph.cycleThrough(owner);
      if (cycle.isEmpty()) {
        queued.add(owner);
        hasWaiters = true;
        return new LockResult.Queued(wait);
      }
      List<LockKey> awaited =
          cycle.stream().map(member -> requireNonNull(member.waiting).lock.key).toList();
      synchronized (stripe) {
        wait.lock.dequeue(wait); // The queue is as it was, so nobody in it can be granted.
      }
      return new LockResult.Deadlock(cycle, awaited);
    }
  }

  /** Leaves the queue. False if it is too late, because the lock has been granted. */
  public boolean cancel(LockWait wait) {
    List<LockWait> granted;
    synchronized (queueLatch) {
      if (wait.owner.waiting != wait) {
        return false;
      }
      synchronized (stripeOf(wait.lock.key)) {
        wait.lock.dequeue(wait);
        queued.remove(wait.owner);
        granted = grantQueued(wait.lock);
      }
    }
    announce(granted);
    return true;
  }

  public void release(LockOwner owner, LockKey key) {
    weaken(owner, key, null);
  }

  /** Turns the owner's exclusive lock into a shared one. */
  public void downgrade(LockOwner owner, LockKey key) {
    weaken(owner, key, LockMode.SHARED);
  }

  /** Every held and awaited lock. Each stripe is seen at its own moment. */
  public List<LockStatus> describe() {
    List<LockStatus> report = new ArrayList<>();
    for (Stripe stripe : stripes) {
      synchronized (stripe) {
        stripe.locks.values().forEach(lock -> lock.describeTo(report));
      }
    }
    return report;
  }

  public boolean hasWaiters() {
    return hasWaiters;
  }

  /** Who is waiting, all at one moment. */
  public Set<LockOwner> waiters() {
    synchronized (queueLatch) {
      return Set.copyOf(queued);
    }
  }

  /** What the owner is waiting for, if anything. */
  public @Nullable LockStatus waitOf(LockOwner owner) {
    synchronized (queueLatch) {
      LockWait wait = owner.waiting;
      return wait == null ? null : wait.lock.describe(wait);
    }
  }

  /** The number of keys that have an entry. */
  public int size() {
    int size = 0;
    for (Stripe stripe : stripes) {
      synchronized (stripe) {
        size += stripe.locks.size();
      }
    }
    return size;
  }

  private void weaken(LockOwner owner, LockKey key, @Nullable LockMode kept) {
    Stripe stripe = stripeOf(key);
    Lock lock;
    synchronized (stripe) {
      lock = requireNonNull(stripe.locks.get(key), "the lock is not held");
      if (!lock.hasQueue()) {
        lock.weaken(owner, kept);
        forgetIfUnused(stripe, lock);
        return;
      }
    }
    List<LockWait> granted;
    synchronized (queueLatch) {
      synchronized (stripe) {
        lock.weaken(owner, kept);
        granted = grantQueued(lock);
        forgetIfUnused(stripe, lock);
      }
    }
    announce(granted);
  }

  private List<LockWait> grantQueued(Lock lock) {
    List<LockWait> granted = lock.grantQueued();
    granted.forEach(wait -> queued.remove(wait.owner));
    hasWaiters = !queued.isEmpty();
    return granted;
  }

  private static void forgetIfUnused(Stripe stripe, Lock lock) {
    if (lock.isUnused()) {
      stripe.locks.remove(lock.key);
    }
  }

  private static void announce(List<LockWait> granted) {
    granted.forEach(wait -> wait.onGrant.run());
  }

  private Stripe stripeOf(LockKey key) {
    return stripes[key.hashCode() >>> (Integer.SIZE - STRIPE_BITS)];
  }
}
