package io.rowlock.engine.tx;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;

/**
 * Hands tasks to the workers one at a time, in order. It is for work on huge values, each of which
 * is copied several times: all workers at once could exhaust the heap, and leave none for other
 * work. Thread-safe.
 */
final class BulkLane implements Executor {
  private final Executor workers;
  private final Duration patience;
  private CompletableFuture<Boolean> last = CompletableFuture.completedFuture(true);

  /**
   * @param patience after a task has run for so long, the next one starts beside it
   */
  BulkLane(Executor workers, Duration patience) {
    this.workers = workers;
    this.patience = patience;
  }

  @Override
  public synchronized void execute(Runnable task) {
    CompletableFuture<Boolean> passed = new CompletableFuture<>();
    var unused = last.thenRun(() -> workers.execute(() -> run(task, passed)));
    last = passed;
  }

  private void run(Runnable task, CompletableFuture<Boolean> passed) {
    try {
      var unused = passed.completeOnTimeout(false, patience.toNanos(), TimeUnit.NANOSECONDS);
      task.run();
    } finally {
      passed.complete(true);
    }
  }
}
