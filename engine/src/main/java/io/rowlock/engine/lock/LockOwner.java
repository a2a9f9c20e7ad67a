package io.rowlock.engine.lock;

import org.jspecify.annotations.Nullable;

/**
 * A transaction or a session, as the lock table knows it. It waits for at most one lock at a time.
 */
public final class LockOwner {
  private final long id;
  private final long connectionId;
  private final String label;

  /** Guarded by the lock table's queue latch. */
  @Nullable LockWait waiting;

  /**
   * @param label the client's name for the transaction, or empty
   */
  public LockOwner(long id, long connectionId, String label) {
    this.id = id;
    this.connectionId = connectionId;
    this.label = label;
  }

  public long id() {
    return id;
  }

  public long connectionId() {
    return connectionId;
  }

  public String label() {
    return label;
  }

  @Override
  public String toString() {
    return "transaction " + id + " of connection " + connectionId;
  }
}
