package io.rowlock.engine.tx;

import java.util.concurrent.atomic.LongAdder;

/** What has happened since the start. Thread-safe. */
public final class TransactionCounts {
  final LongAdder rollbacks = new LongAdder();
  final LongAdder lockWaits = new LongAdder();
  final LongAdder deadlocks = new LongAdder();

  final LongAdder repeatedAttempts = new LongAdder();

  TransactionCounts() {}

  /** How often a statement has started again from the top. */
  public long repeatedAttempts() {
    return repeatedAttempts.sum();
  }

  public long rollbacks() {
    return rollbacks.sum();
  }

  public long lockWaits() {
    return lockWaits.sum();
  }

  public long deadlocks() {
    return deadlocks.sum();
  }
}
