package io.rowlock.engine.memory;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The root of the tree, which decides whether a reservation may grow. Its monitor guards the counts
 * of the whole tree; reservations that stay small never come here.
 *
 * <p>Each use has a limit, with two exceptions. Small reservations may pass it by a margin, so that
 * a greedy client stops no ordinary ones. And one connection at a time may pass the limit on
 * requests, and one that on results, so that whatever fits the heap can run.
 */
public final class ServerMemory {
  static final long SMALL_BYTES = 256 * 1024;

  private static final MemoryUse[] USES = MemoryUse.values();
  private static final long MIN_MARGIN_BYTES = 16 << 20;

  /**
   * Bytes by use. Changing them allocates nothing, so memory can be given back when there is none.
   */
  @SuppressWarnings("EnumOrdinal")
  static final class Counts {
    private final AtomicLongArray bytes = new AtomicLongArray(USES.length);

    long of(MemoryUse use) {
      return bytes.get(use.ordinal());
    }

    void add(MemoryUse use, long change) {
      bytes.addAndGet(use.ordinal(), change);
      if (use.budget() != use) {
        bytes.addAndGet(use.budget().ordinal(), change);
      }
    }
  }

  private final MemoryLimits limits;
  private final LongSupplier heapLeft;
  private final Counts used = new Counts();
  private final MemoryQueue queue = new MemoryQueue();
  private long totalBytes;

  /** For a use, the connection that has passed its limit and counts only towards the total. */
  private final Map<MemoryUse, MemoryAccount> oversized = new EnumMap<>(MemoryUse.class);

  public ServerMemory(MemoryLimits limits) {
    this(limits, limits::totalBytes);
  }

  /**
   * @param heapLeft what the store's caches and the server itself leave of the heap at the moment.
   *     It bounds the values that statements compute, which unlike a request are not estimates
   */
  public ServerMemory(MemoryLimits limits, LongSupplier heapLeft) {
    this.limits = limits;
    this.heapLeft = heapLeft;
  }

  public MemoryLimits limits() {
    return limits;
  }

  /** Opens a connection's account. */
  public MemoryAccount open() {
    return new MemoryAccount(this);
  }

  public long usedBytes(MemoryUse use) {
    return used.of(use);
  }

  /** How many requests are waiting for memory. */
  public int waitingCount() {
    return queue.size();
  }

  /**
   * @param size that of the reservation once it has grown
   */
  synchronized boolean take(MemoryAccount account, MemoryUse use, long more, long size) {
    boolean granted = !account.closed && hasRoom(account, use, more, size);
    if (granted) {
      record(account, use, more, size);
    }
    return granted;
  }

  /** As {@link #take}, whether there is room or not. */
  synchronized void record(MemoryAccount account, MemoryUse use, long more, long size) {
    if (!account.closed) {
      add(account, use, more);
      MemoryUse budget = use.budget();
      if (size > SMALL_BYTES && mayBePassed(budget) && used.of(budget) > limits.of(budget)) {
        oversized.putIfAbsent(budget, account);
      }
    }
  }

  /** Whether it has its memory at once. If not, it has joined the queue. */
  synchronized boolean takeOrQueue(MemoryWait wait) {
    if (wait.account().closed) {
      throw closedAccount();
    }
    if (queue.isOpenTo(wait) && take(wait)) {
      return true;
    }
    queue.add(wait, wait.continuing() && oversized.get(MemoryUse.REQUEST) == wait.account());
    return false;
  }

  synchronized List<MemoryWait> waitsOf(MemoryAccount account) {
    return List.copyOf(account.waits);
  }

  /** Ends a wait with a failure, unless it has been granted. */
  void refuse(MemoryWait wait, RuntimeException reason) {
    boolean waited;
    synchronized (this) {
      waited = queue.remove(wait);
    }
    if (waited) {
      wait.refuse(reason);
      grantWaiting();
    }
  }

  void giveBack(MemoryAccount account, MemoryUse use, long bytes) {
    subtract(account, use, bytes);
    grantWaiting();
  }

  void close(MemoryAccount account) {
    synchronized (this) {
      // The parts first, since giving them back also lowers the counts of their wholes.
      subtract(account, MemoryUse.INPUT, account.used.of(MemoryUse.INPUT));
      subtract(account, MemoryUse.BACKLOG, account.used.of(MemoryUse.BACKLOG));
      for (MemoryUse use : USES) {
        subtract(account, use, account.used.of(use));
      }
      account.closed = true;
    }
    if (account.isWaiting()) {
      account.cancelWaits(closedAccount());
    }
    grantWaiting();
  }

  private boolean hasRoom(MemoryAccount account, MemoryUse use, long more, long size) {
    MemoryUse budget = use.budget();
    long limit = limits.of(budget);
    MemoryAccount exempt = oversized.get(budget);
    long counted = used.of(budget) + more - (exempt == null ? 0 : exempt.used.of(budget));
    if (size <= SMALL_BYTES) {
      return counted <= limit + Math.max(limit / 4, MIN_MARGIN_BYTES);
    }
    if (budget == MemoryUse.RESULT
        && account.used.of(budget) + more > limits.connectionResultBytes()) {
      return false;
    }
    long total = totalBytes + more - countedTwice(account, use);
    return total <= limits.totalBytes()
        && (use != MemoryUse.REQUEST || total <= heapLeft.getAsLong())
        && (counted <= limit || exempt == account || (exempt == null && mayBePassed(budget)));
  }

  /**
   * A value passes from a request's input into its writes and its result, and each reserves it. So
   * the earlier reservations of a connection do not stand in the way of its later ones.
   */
  private static long countedTwice(MemoryAccount account, MemoryUse use) {
    return switch (use) {
      case INPUT -> 0;
      case RESULT, BACKLOG -> account.used.of(MemoryUse.REQUEST);
      default -> account.used.of(MemoryUse.INPUT);
    };
  }

  private static boolean mayBePassed(MemoryUse budget) {
    return budget == MemoryUse.REQUEST || budget == MemoryUse.RESULT;
  }

  private boolean take(MemoryWait wait) {
    return take(wait.account(), MemoryUse.INPUT, wait.more(), wait.size());
  }

  /** Those that are granted are told outside the monitor. */
  private void grantWaiting() {
    while (queue.size() > 0) {
      MemoryWait granted = takeForNext();
      if (granted == null) {
        return;
      }
      granted.grant();
    }
  }

  private synchronized @Nullable MemoryWait takeForNext() {
    for (MemoryWait head : queue.heads()) {
      if (take(head) && queue.remove(head)) {
        return head;
      }
    }
    return null;
  }

  private synchronized void subtract(MemoryAccount account, MemoryUse use, long bytes) {
    if (!account.closed) {
      add(account, use, -bytes);
      MemoryUse budget = use.budget();
      if (used.of(budget) <= limits.of(budget)
          || (oversized.get(budget) == account && account.used.of(budget) <= SMALL_BYTES)) {
        oversized.remove(budget);
      }
    }
  }

  private void add(MemoryAccount account, MemoryUse use, long change) {
    account.used.add(use, change);
    used.add(use, change);
    totalBytes += change;
  }

  private static MemoryException closedAccount() {
    return new MemoryException(MemoryUse.REQUEST, "the connection has closed");
  }
}
