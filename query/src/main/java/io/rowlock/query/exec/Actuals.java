package io.rowlock.query.exec;

import java.time.Duration;

/** Counts and times another operator, for EXPLAIN ANALYZE. */
public final class Actuals implements RowSource {
  private final RowSource measured;
  private long openings;
  private long rows;
  private long nanos;

  public Actuals(RowSource measured) {
    this.measured = measured;
  }

  public long openings() {
    return openings;
  }

  /** In all its openings. */
  public long rows() {
    return rows;
  }

  /** In all its openings, with that of its inputs. */
  public Duration time() {
    return Duration.ofNanos(nanos);
  }

  @Override
  public void open() {
    long start = System.nanoTime();
    measured.open();
    openings++;
    nanos += System.nanoTime() - start;
  }

  @Override
  public boolean next() {
    long start = System.nanoTime();
    boolean found = measured.next();
    rows += found ? 1 : 0;
    nanos += System.nanoTime() - start;
    return found;
  }

  @Override
  public void close() {
    measured.close();
  }
}
