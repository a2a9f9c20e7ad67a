package io.rowlock.engine.tx;

import java.util.concurrent.atomic.AtomicLong;

/** The heap that transactions may fill with writes and locks, each and all together. */
final class MemoryBudget {
  /** Reserved in steps of this size. The first is free, so small transactions are never refused. */
  private static final long STEP_BYTES = 16 * 1024;

  /**
   * Transactions of up to this size may pass the limit together, so that a huge one stops no
   * others.
   */
  private static final long MODEST_BYTES = 256 * 1024;

  /** By a quarter, and by no less than this. */
  private static final long MIN_EXCESS_BYTES = 16 << 20;

  private final long limitBytes;
  private final AtomicLong reservedBytes = new AtomicLong();

  MemoryBudget(long limitBytes) {
    this.limitBytes = limitBytes;
  }

  /** One transaction's share. */
  final class Account {
    private long reserved;

    /** Makes sure that the transaction may use this much in all. */
    void require(long bytes) {
      if (bytes <= reserved + STEP_BYTES) {
        return;
      }
      long more = bytes - reserved;
      long excess = bytes <= MODEST_BYTES ? Math.max(limitBytes / 4, MIN_EXCESS_BYTES) : 0;
      if (reservedBytes.addAndGet(more) - excess > limitBytes) {
        reservedBytes.addAndGet(-more);
        throw new TransactionException(
            TransactionException.Reason.TOO_LARGE,
            "The transaction needs %d bytes for its writes and locks, and open transactions may use %d together"
                .formatted(bytes, limitBytes));
      }
      reserved = bytes;
    }

    /** Gives back all beyond this much. */
    void shrinkTo(long bytes) {
      if (bytes < reserved) {
        reservedBytes.addAndGet(bytes - reserved);
        reserved = bytes;
      }
    }
  }
}
