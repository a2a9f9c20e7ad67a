package io.rowlock.bench.load;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Says when a workload has warmed up, from a reading after each slice of time. */
final class WarmUp {
  /** The last so many slices are compared with those before them. */
  private static final int WINDOW = 3;

  private static final double SETTLED_GAIN = 1.03;

  /** Of one core. Throughput alone can stand still for a while, as long as compilers take one. */
  private static final double SETTLED_COMPILING = 0.05;

  private record Reading(long operations, Duration compiling) {}

  private final Duration slice;
  private final List<Reading> totals = new ArrayList<>();

  /**
   * @param compiling the CPU time of the client's and the server's compilers so far
   */
  WarmUp(Duration slice, Duration compiling) {
    this.slice = slice;
    totals.add(new Reading(0, compiling));
  }

  void add(long operations, Duration compiling) {
    totals.add(new Reading(ago(0).operations + operations, compiling));
  }

  Duration elapsed() {
    return slice.multipliedBy(totals.size() - 1L);
  }

  boolean isOver() {
    if (totals.size() <= 2 * WINDOW) {
      return false;
    }
    long lately = ago(0).operations - ago(WINDOW).operations;
    long before = ago(WINDOW).operations - ago(2 * WINDOW).operations;
    Duration compiling = ago(0).compiling.minus(ago(WINDOW).compiling);
    return lately < SETTLED_GAIN * before
        && compiling.toNanos() < SETTLED_COMPILING * WINDOW * slice.toNanos();
  }

  private Reading ago(int slices) {
    return totals.get(totals.size() - 1 - slices);
  }
}
