package io.rowlock.bench.load;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.Recorder;

/** Runs lanes, a thread each, until it is closed, and records each operation's latency. */
final class Traffic implements AutoCloseable {
  private final Recorder latencies = new Recorder(3);
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<Future<?>> runs = new ArrayList<>();
  private volatile boolean stopping;

  Traffic(List<Lane> lanes, int rate) {
    long start = System.nanoTime();
    long gapNanos = rate == 0 ? 0 : TimeUnit.SECONDS.toNanos(lanes.size()) / rate;
    for (Lane lane : lanes) {
      long first = start + gapNanos * runs.size() / lanes.size();
      runs.add(threads.submit(() -> drive(lane, first, gapNanos)));
    }
  }

  /**
   * Lets the lanes run for so long, and gives the latencies since the last call, in microseconds.
   */
  Histogram observe(Duration time) throws InterruptedException, ExecutionException {
    Thread.sleep(time.toMillis());
    for (Future<?> run : runs) {
      if (run.isDone()) {
        run.get();
      }
    }
    return latencies.getIntervalHistogram();
  }

  @Override
  public void close() throws ExecutionException {
    stopping = true;
    threads.shutdown();
    try {
      for (Future<?> run : runs) {
        run.get();
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /**
   * At a fixed rate an operation is timed from when it was due, so a stall counts for all that it
   * delays.
   */
  private boolean drive(Lane lane, long first, long gapNanos) throws Exception {
    for (long due = first; !stopping; ) {
      while (System.nanoTime() < due) {
        LockSupport.parkNanos(due - System.nanoTime());
      }
      long start = gapNanos == 0 ? System.nanoTime() : due;
      int operations = lane.step();
      latencies.recordValueWithCount((System.nanoTime() - start) / 1000, operations);
      due += gapNanos * operations;
    }
    return true;
  }
}
