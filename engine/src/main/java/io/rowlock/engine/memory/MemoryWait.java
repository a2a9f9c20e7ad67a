package io.rowlock.engine.memory;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

/**
 * A reservation's wish to grow, while it stands in the {@link MemoryQueue}.
 *
 * @param more the bytes that it lacks
 * @param size that of the reservation once it has grown
 * @param continuing whether its request has begun, and so holds memory that others may be waiting
 *     for
 * @param outcome is completed on the home thread
 */
record MemoryWait(
    MemoryAccount account,
    long more,
    long size,
    boolean continuing,
    Executor home,
    CompletableFuture<Void> outcome) {
  void grant() {
    home.execute(() -> outcome.complete(null));
  }

  void refuse(RuntimeException reason) {
    home.execute(() -> outcome.completeExceptionally(reason));
  }
}
