package io.rowlock.engine.tx;

import java.util.concurrent.atomic.AtomicLong;

/**
 * Guesses how many commits are about to come, from how many of the latest 64 transactions have not
 * ended. One that stays open for long soon stops counting. Thread-safe; a race costs only a guess.
 */
final class CommitForecast {
  /** Waiting for more of them would leave too few running to keep the server busy. */
  private static final int OPEN_PER_COMMIT = 2;

  /** The bit of a transaction is that of its id, until the 64th after it takes it over. */
  private final AtomicLong open = new AtomicLong();

  private final AtomicLong lastId = new AtomicLong();

  /** An id for an owner of locks that is no transaction. */
  long nextId() {
    return lastId.incrementAndGet();
  }

  /** Returns the new transaction's id. */
  long begin() {
    long id = lastId.incrementAndGet();
    open.accumulateAndGet(1L << id, (bits, bit) -> bits | bit);
    return id;
  }

  void end(long id) {
    if (lastId.get() - id < Long.SIZE) {
      open.accumulateAndGet(1L << id, (bits, bit) -> bits & ~bit);
    }
  }

  /** How many commits, with the caller's own, it is worth gathering for one sync. */
  int expected() {
    return Math.max(1, Long.bitCount(open.get()) / OPEN_PER_COMMIT);
  }
}
