package io.rowlock.query.memory;

/**
 * Some heap that counts towards a connection's backlog, and whose size changes. For one thread at a
 * time.
 */
public final class Backlog {
  /** It is counted in whole steps, so that small changes, and small sizes, cost nothing. */
  private static final long STEP_BYTES = 16 * 1024;

  private final ClientAccount account;
  private long countedBytes;

  public Backlog(ClientAccount account) {
    this.account = account;
  }

  /** Returns false if the connection is to be closed for it. */
  public boolean set(long heapBytes) {
    long change = (heapBytes & -STEP_BYTES) * ClientAccount.HEAP_WEIGHT - countedBytes;
    countedBytes += change;
    if (change < 0) {
      account.release(-change);
    }
    return change <= 0 || account.hold(change);
  }
}
