package io.rowlock.bench.load;

import java.util.Locale;

/** In the order in which they run, since a write expects the balances to be untouched. */
public enum Workload {
  /** Get a random row. */
  READ,
  /** Change a random row, in autocommit. */
  WRITE,
  /** Begin, lock two random rows in key order, change both, commit. */
  TRANSFER,
  /** The same among 8 rows. */
  HOT,
  /** Insert a job; begin, claim the oldest with SKIP LOCKED, delete it, commit. */
  QUEUE,
  /** The same while one old snapshot stays open. */
  QUEUE_PINNED;

  public boolean isQueue() {
    return this == QUEUE || this == QUEUE_PINNED;
  }

  public boolean canPipeline() {
    return this == READ || this == WRITE;
  }

  /** As a flag names it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
