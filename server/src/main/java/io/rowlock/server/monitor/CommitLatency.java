package io.rowlock.server.monitor;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.Recorder;
import org.jspecify.annotations.Nullable;

/**
 * How long commits that wrote take, from the request until they are durable. Recording takes no
 * latch and allocates nothing; readers do the rest. Thread-safe.
 */
public final class CommitLatency {
  private static final long MAX_MICROS = TimeUnit.HOURS.toMicros(1);
  private static final int DIGITS = 2;

  /** A reader that comes sooner after another is shown the same interval. */
  private static final long SHORTEST_INTERVAL_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  /**
   * Since the start.
   *
   * @param counts for each of the bounds that were asked for, those above the bound before it and
   *     up to it; and then the rest
   */
  record Totals(long[] counts, double seconds) {}

  private final Recorder recorder = new Recorder(MAX_MICROS, DIGITS);
  private final LongAdder totalNanos = new LongAdder();
  private final Histogram total = new Histogram(MAX_MICROS, DIGITS);
  private final Histogram interval = new Histogram(MAX_MICROS, DIGITS);
  private long intervalStartNanos = System.nanoTime() - SHORTEST_INTERVAL_NANOS;
  private Overview.@Nullable Latency lastInterval;

  CommitLatency() {}

  void record(long nanos) {
    recorder.recordValue(Math.max(0, Math.min(nanos / 1000, MAX_MICROS)));
    totalNanos.add(nanos);
  }

  /** Of the commits since the reader before, or null if there were none. */
  synchronized Overview.@Nullable Latency recent() {
    long now = System.nanoTime();
    if (now - intervalStartNanos >= SHORTEST_INTERVAL_NANOS) {
      collect();
      lastInterval =
          interval.getTotalCount() == 0
              ? null
              : new Overview.Latency(
                  interval.getValueAtPercentile(50), interval.getValueAtPercentile(99));
      interval.reset();
      intervalStartNanos = now;
    }
    return lastInterval;
  }

  synchronized Totals totals(double[] boundSeconds) {
    collect();
    long[] counts = new long[boundSeconds.length + 1];
    long below = 0;
    for (int i = 0; i < boundSeconds.length; i++) {
      long upTo = total.getCountBetweenValues(0, Math.round(boundSeconds[i] * 1e6));
      counts[i] = upTo - below;
      below = upTo;
    }
    counts[boundSeconds.length] = total.getTotalCount() - below;
    return new Totals(counts, totalNanos.sum() / 1e9);
  }

  private void collect() {
    Histogram fresh = recorder.getIntervalHistogram();
    total.add(fresh);
    interval.add(fresh);
  }
}
