package io.rowlock.engine.lock;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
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
    final BusyRows busyRows = new BusyRows();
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
      if (stripe.busyRows.isHeldByAnother(key, owner)) {
        return true;
      }
      Lock lock = stripe.locks.get(key);
      if (lock == null || lock.wouldGrant(owner, mode)) {
        return false;
      }
      LockOwner holder = lock.exclusiveHolder();
      if (holder != null) {
        stripe.busyRows.add(key, holder);
      }
      return true;
    }
  }

  /**
   * Takes or upgrades the lock, or queues for it.
   *
   * @param partner another owner that cannot go on until this request is granted, as a session
   *     cannot while its transaction waits, and the reverse
   * @param onGrant run if the request was queued, by the thread that frees the lock, outside every
   *     latch; it must be quick and must not throw
   */
  public LockResult lock(
      LockOwner owner, @Nullable LockOwner partner, LockKey key, LockMode mode, Runnable onGrant) {
    Stripe stripe = stripeOf(key);
    synchronized (queueLatch) {
      LockWait wait;
      synchronized (stripe) {
        Lock lock = stripe.locks.computeIfAbsent(key, Lock::new);
        if (lock.tryGrant(owner, mode)) {
          return GRANTED;
        }
        wait = new LockWait(owner, partner, lock, lock.upgraded(owner, mode), onGrant);
        lock.enqueue(wait);
      }
      boolean stays = false;
      try {
        List<LockOwner> cycle = WaitGraph.cycleThrough(owner);
        if (!cycle.isEmpty()) {
          return new LockResult.Deadlock(
              cycle,
              cycle.stream().map(member -> requireNonNull(member.waiting).lock.key).toList());
        }
        LockResult result = new LockResult.Queued(wait);
        queued.add(owner);
        hasWaiters = true;
        stays = true;
        return result;
      } finally {
        if (!stays) {
          synchronized (stripe) {
            wait.lock.dequeue(wait); // The queue is as it was, so nobody in it can be granted.
          }
        }
      }
    }
  }

  /** Leaves the queue. False if it is too late, because the lock has been granted. */
  public boolean cancel(LockWait wait) {
    LockWait granted;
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

  /** Does nothing if the owner does not hold the lock, so that a clean-up can be repeated. */
  public void release(LockOwner owner, LockKey key) {
    weaken(owner, key, null);
  }

  /** Lets the owner keep only a weaker mode. */
  public void downgrade(LockOwner owner, LockKey key, LockMode kept) {
    weaken(owner, key, kept);
  }

  /** Every held and awaited lock. A stripe is copied only when the stream reaches it. */
  public Stream<LockStatus> describe() {
    return Stream.of(stripes)
        .flatMap(
            stripe -> {
              List<LockStatus> report = new ArrayList<>();
              synchronized (stripe) {
                stripe.locks.values().forEach(lock -> lock.describeTo(report));
              }
              return report.stream();
            });
  }

  /** One of those who hold the lock, if anybody does. */
  public @Nullable LockOwner holderOf(LockKey key) {
    Stripe stripe = stripeOf(key);
    synchronized (stripe) {
      Lock lock = stripe.locks.get(key);
      return lock == null ? null : lock.holders().keySet().stream().findFirst().orElse(null);
    }
  }

  /** Whether a session is among those who hold the lock. */
  public boolean isHeldBySession(LockKey key) {
    Stripe stripe = stripeOf(key);
    synchronized (stripe) {
      Lock lock = stripe.locks.get(key);
      return lock != null && lock.holders().keySet().stream().anyMatch(LockOwner::isSession);
    }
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
      lock = stripe.locks.get(key);
      if (lock == null) {
        return;
      }
      if (!lock.hasQueue()) {
        stripe.busyRows.remove(key);
        lock.weaken(owner, kept);
        forgetIfUnused(stripe, lock);
        return;
      }
    }
    LockWait granted;
    synchronized (queueLatch) {
      synchronized (stripe) {
        stripe.busyRows.remove(key);
        lock.weaken(owner, kept);
        granted = grantQueued(lock);
        forgetIfUnused(stripe, lock);
      }
    }
    announce(granted);
  }

  /** Grants requests from the head of the queue for as long as they fit, and returns the first. */
  private @Nullable LockWait grantQueued(Lock lock) {
    LockWait first = lock.grantFirst();
    for (LockWait wait = first; wait != null; wait = wait.grantedNext) {
      queued.remove(wait.owner);
      wait.grantedNext = lock.grantFirst();
    }
    hasWaiters = !queued.isEmpty();
    return first;
  }

  private static void forgetIfUnused(Stripe stripe, Lock lock) {
    if (lock.isUnused()) {
      stripe.locks.remove(lock.key, lock);
    }
  }

  private static void announce(@Nullable LockWait granted) {
    for (LockWait wait = granted; wait != null; wait = wait.grantedNext) {
      wait.onGrant.run();
    }
  }

  private Stripe stripeOf(LockKey key) {
    return stripes[key.blockHash >>> (Integer.SIZE - STRIPE_BITS)];
  }
}
