package io.rowlock.thinclient.connection;

import io.rowlock.engine.memory.Reservation;
import io.rowlock.thinclient.reply.Refusal;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Reserves the heap for the items of a large request's lists, before each list is built. If that
 * must wait it stops the handler, which has changed nothing yet and can be called again.
 */
final class ListMemory implements IntConsumer {
  /** An item, its key in the table and its place in the order of locking. */
  private static final int ITEM_BYTES = 128;

  private final Reservation memory;
  private final ScheduledExecutorService home;
  private long bytes;
  private @Nullable CompletableFuture<Void> awaited;

  /**
   * @param frameBytes the heap that the request takes whatever its lists hold
   */
  ListMemory(Reservation memory, long frameBytes, ScheduledExecutorService home) {
    this.memory = memory;
    this.bytes = frameBytes;
    this.home = home;
  }

  /** Null unless the handler was stopped. Otherwise it completes when that may be called again. */
  @Nullable CompletableFuture<Void> awaited() {
    return awaited;
  }

  @Override
  public void accept(int count) {
    bytes += (long) ITEM_BYTES * count;
    CompletableFuture<Void> granted = memory.growWhenFree(bytes, home);
    if (!granted.isDone()) {
      awaited = granted;
      throw Refusal.failed("The request is waiting for memory");
    }
  }
}
