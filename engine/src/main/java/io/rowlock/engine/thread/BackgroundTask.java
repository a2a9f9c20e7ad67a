package io.rowlock.engine.thread;

import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Work on another thread. Unlike a future it allocates nothing to end or to be waited for, so it
 * does both when the heap is exhausted.
 */
public final class BackgroundTask {
  private volatile boolean done;
  private @Nullable Throwable failure;

  private BackgroundTask() {}

  /**
   * @param onEnd runs once the task is done, however it ended
   */
  public static BackgroundTask start(Executor executor, Runnable work, Runnable onEnd) {
    BackgroundTask task = new BackgroundTask();
    executor.execute(
        () -> {
          task.run(work);
          onEnd.run();
        });
    return task;
  }

  private void run(Runnable work) {
    try {
      work.run();
    } catch (RuntimeException | Error e) {
      failure = e;
    }
    synchronized (this) {
      done = true;
      notifyAll();
    }
  }

  public boolean isDone() {
    return done;
  }

  /** Waits for the end, whatever interrupts come, and returns what the work threw. */
  public synchronized @Nullable Throwable await() {
    boolean interrupted = false;
    while (!done) {
      try {
        wait();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    return failure;
  }
}
