package io.rowlock.engine.thread;

import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.slf4j.LoggerFactory;

/**
 * Runs what is too long for an event loop. Thread-safe; a running task is never interrupted.
 *
 * <p>A task starts in one of two pools of fixed size: that of statements, or the {@link #priority}
 * pool. If it outlasts its time slice, it keeps its thread but gives its place in the pool to the
 * next task. From then on it shares the cores with the other long tasks, a slice each in rotation.
 * So a new task waits only for first slices, however many long ones there are.
 */
public final class Workers implements Executor, AutoCloseable {
  private static final long SLICE_NANOS = Duration.ofMillis(10).toNanos();
  private static final Duration CLOSING_PATIENCE = Duration.ofSeconds(10);

  private final AtomicInteger serials = new AtomicInteger();
  private final Semaphore cores;
  private final Pool statements;
  private final Pool priority;

  public Workers(int coreCount) {
    // More than the cores, since a task may be waiting for the disk.
    int size = Math.min(2 + 2 * coreCount, 16);
    cores = new Semaphore(Math.max(2, coreCount), true);
    statements = new Pool(size);
    priority = new Pool(size);
  }

  /** Runs a statement, or a part of one. */
  @Override
  public void execute(Runnable task) {
    statements.execute(task);
  }

  /** For what must not queue behind statements: commits, lock release, logins, system tables. */
  public Executor priority() {
    return priority;
  }

  /**
   * Lets other tasks have the core, if the caller is a worker whose slice is over. Long tasks call
   * it often, and never under a latch.
   */
  public static void yieldIfDue() {
    if (Thread.currentThread() instanceof Worker worker
        && System.nanoTime() - worker.sliceStartNanos >= SLICE_NANOS) {
      worker.nextSlice();
    }
  }

  /** Takes no more tasks, and waits a while for those that it has. */
  @Override
  public void close() {
    try {
      // Statements first, since their ends make work for the other pool.
      for (Pool pool : new Pool[] {statements, priority}) {
        pool.shutdown();
        if (!pool.awaitTermination(CLOSING_PATIENCE.toNanos(), TimeUnit.NANOSECONDS)) {
          LoggerFactory.getLogger(Workers.class)
              .warn("A statement is still running; the store is closed under it");
        }
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private final class Pool extends ThreadPoolExecutor {
    Pool(int size) {
      super(size, Integer.MAX_VALUE, 1, TimeUnit.SECONDS, new LinkedBlockingQueue<>());
      setThreadFactory(task -> new Worker(this, task));
    }

    synchronized void resizeBy(int change) {
      setCorePoolSize(getCorePoolSize() + change);
    }

    @Override
    protected void beforeExecute(Thread thread, Runnable task) {
      ((Worker) thread).sliceStartNanos = System.nanoTime();
    }

    @Override
    protected void afterExecute(Runnable task, Throwable failure) {
      ((Worker) Thread.currentThread()).endTask();
    }
  }

  private final class Worker extends Thread {
    private final Pool pool;
    private long sliceStartNanos;
    private boolean isLong;

    Worker(Pool pool, Runnable loop) {
      super(loop, "rowlock-worker-" + serials.incrementAndGet());
      this.pool = pool;
      setDaemon(true);
    }

    void nextSlice() {
      if (isLong) {
        cores.release();
      } else {
        pool.resizeBy(1);
        isLong = true;
      }
      cores.acquireUninterruptibly();
      sliceStartNanos = System.nanoTime();
    }

    void endTask() {
      if (isLong) {
        isLong = false;
        cores.release();
        pool.resizeBy(-1);
      }
    }
  }
}
