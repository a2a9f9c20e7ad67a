package io.rowlock.engine.memory;

import io.rowlock.engine.thread.Futures;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** The heap that one transaction, statement or session holds. For one thread at a time. */
public final class Reservation implements AutoCloseable {
  /**
   * How long a request waits for memory. Those that hold it may be waiting for a lock of this very
   * connection, so the wait must end.
   */
  public static final Duration MAX_WAIT = Duration.ofSeconds(30);

  /**
   * The server is asked only when the size has moved by this much. So the first step is free, and
   * what is small is never refused.
   */
  public static final long STEP_BYTES = 16 * 1024;

  /** The same for results, so that a few dozen rows can always be had. */
  private static final long RESULT_STEP_BYTES = 64 * 1024;

  private final MemoryAccount account;
  private final MemoryUse use;
  private long bytes;
  private long grantedBytes;

  Reservation(MemoryAccount account, MemoryUse use) {
    this.account = account;
    this.use = use;
  }

  public long bytes() {
    return bytes;
  }

  /** Whether it is large enough for the server to count it, and so must be closed. */
  public boolean isCounted() {
    return grantedBytes > 0;
  }

  /** False, with nothing changed, if there is no room. Shrinking always succeeds. */
  public boolean tryResize(long size) {
    long change = size - grantedBytes;
    long step = stepBytes();
    if (change > step) {
      if (!account.server.take(account, use, change, size)) {
        return false;
      }
      grantedBytes = size;
    } else if (grantedBytes > 0 && (size <= step || change < -step)) {
      long kept = size <= step ? 0 : size;
      long freed = grantedBytes - kept;
      grantedBytes = kept;
      account.server.giveBack(account, use, freed);
    }
    bytes = size;
    return true;
  }

  /**
   * @throws MemoryException if there is no room
   */
  public void resize(long size) {
    if (!tryResize(size)) {
      throw new MemoryException(use, size, account.limits());
    }
  }

  /** As {@link #resize}, by a difference, which may be negative. */
  public void add(long change) {
    resize(bytes + change);
  }

  /**
   * Counts bytes that exist already and cannot be refused, such as a response that is on its way.
   * If they pass the limit, it is the next reservation that fails.
   */
  public void record(long size) {
    if (size - grantedBytes > stepBytes()) {
      account.server.record(account, use, size - grantedBytes, size);
      grantedBytes = size;
    }
    resize(size);
  }

  /**
   * Grows the {@link MemoryUse#INPUT} of a request that has not run yet, waiting its turn if there
   * is no room. Nothing else may change it meanwhile. An estimate of most of the heap is cut down,
   * since the request then runs alone anyway.
   *
   * @param home the caller's thread, where the future completes. It fails with a {@link
   *     MemoryException} after {@link #MAX_WAIT}
   */
  public CompletableFuture<Void> growWhenFree(long estimate, ScheduledExecutorService home) {
    if (use != MemoryUse.INPUT) {
      throw new IllegalStateException("Only the input of a request waits for memory");
    }
    long size = Math.max(bytes, Math.min(estimate, account.limits().largestEstimateBytes()));
    if (size - grantedBytes <= stepBytes()) {
      bytes = size;
      return CompletableFuture.completedFuture(null);
    }
    MemoryWait wait =
        new MemoryWait(
            account, size - grantedBytes, size, bytes > 0, home, new CompletableFuture<>());
    if (account.server.takeOrQueue(wait)) {
      wait.outcome().complete(null);
    } else {
      Future<?> timer = home.schedule(() -> giveUp(wait), MAX_WAIT.toNanos(), TimeUnit.NANOSECONDS);
      Futures.onOutcome(wait.outcome(), (granted, failure) -> timer.cancel(false));
    }
    return wait.outcome()
        .thenRun(
            () -> {
              grantedBytes = size;
              bytes = size;
            });
  }

  /** Gives everything back. It may be used again. */
  @Override
  public void close() {
    resize(0);
  }

  private long stepBytes() {
    return use == MemoryUse.RESULT ? RESULT_STEP_BYTES : STEP_BYTES;
  }

  private void giveUp(MemoryWait wait) {
    String reason =
        "the request needs %d bytes, and others have held the memory for %d seconds. It has not run, and can be sent again";
    account.server.refuse(
        wait, new MemoryException(use, reason.formatted(wait.size(), MAX_WAIT.toSeconds())));
  }
}
