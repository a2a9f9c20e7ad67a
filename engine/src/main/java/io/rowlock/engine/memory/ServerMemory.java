package io.rowlock.engine.memory;

import org.jspecify.annotations.Nullable;

/**
 * The root of the tree, which decides whether a reservation may grow. Its monitor guards the counts
 * of the whole tree; reservations that stay small never come here.
 *
 * <p>Each use has a limit, with two exceptions. Small reservations may pass it by a margin, so that
 * a greedy client stops no ordinary ones. And one connection at a time may pass the limit on
 * requests, so that a request which fits the heap can run.
 */
public final class ServerMemory {
  private static final MemoryUse[] USES = MemoryUse.values();
  private static final long SMALL_BYTES = 256 * 1024;
  private static final long MIN_MARGIN_BYTES = 16 << 20;

  /**
   * Bytes by use. Changing them allocates nothing, so memory can be given back when there is none.
   */
  @SuppressWarnings("EnumOrdinal")
  static final class Counts {
    private final long[] bytes = new long[USES.length];

    long of(MemoryUse use) {
      return bytes[use.ordinal()];
    }

    void add(MemoryUse use, long change) {
      bytes[use.ordinal()] += change;
    }
  }

  private final MemoryLimits limits;
  private final Counts used = new Counts();
  private long totalBytes;

  /** The connection whose requests count only towards the total. */
  private @Nullable MemoryAccount oversized;

  public ServerMemory(MemoryLimits limits) {
    this.limits = limits;
  }

  public MemoryLimits limits() {
    return limits;
  }

  /** Opens a connection's account. */
  public MemoryAccount open() {
    return new MemoryAccount(this);
  }

  public synchronized long usedBytes(MemoryUse use) {
    return used.of(use);
  }

  /**
   * @param size that of the reservation once it has grown
   */
  synchronized boolean take(MemoryAccount account, MemoryUse use, long more, long size) {
    if (account.closed) {
      return false;
    }
    long limit = limits.of(use);
    long margin = size <= SMALL_BYTES ? Math.max(limit / 4, MIN_MARGIN_BYTES) : 0;
    if (margin == 0 && totalBytes + more > limits.totalBytes()) {
      return false;
    }
    long counted = used.of(use) + more - margin;
    if (use == MemoryUse.REQUEST) {
      if (oversized == null && counted > limit) {
        oversized = account;
      }
      if (oversized != null) {
        counted = oversized == account ? 0 : counted - oversized.used.of(use);
      }
    }
    if (counted > limit) {
      return false;
    }
    add(account, use, more);
    return true;
  }

  synchronized void giveBack(MemoryAccount account, MemoryUse use, long bytes) {
    if (!account.closed) {
      add(account, use, -bytes);
      if (oversized == account && used.of(MemoryUse.REQUEST) <= limits.requestBytes()) {
        oversized = null;
      }
    }
  }

  synchronized void close(MemoryAccount account) {
    for (MemoryUse use : USES) {
      giveBack(account, use, account.used.of(use));
    }
    account.closed = true;
    if (oversized == account) {
      oversized = null;
    }
  }

  private void add(MemoryAccount account, MemoryUse use, long change) {
    account.used.add(use, change);
    used.add(use, change);
    totalBytes += change;
  }
}
