package io.rowlock.engine.lock;

import org.jspecify.annotations.Nullable;

/**
 * A transaction or a session, as the lock table knows it. It waits for at most one lock at a time.
 */
public final class LockOwner {
  private final long id;
  private final long connectionId;
  private final String label;
  private final boolean isSession;

  /** The session that a transaction works for, whose locks are never in its way. */
  volatile @Nullable LockOwner session;

  /** Guarded by the lock table's queue latch. */
  @Nullable LockWait waiting;

  /**
   * @param label the client's name for the transaction, or empty
   */
  public LockOwner(long id, long connectionId, String label) {
    this(id, connectionId, label, false);
  }

  private LockOwner(long id, long connectionId, String label, boolean isSession) {
    this.isSession = isSession;
    this.id = id;
    this.connectionId = connectionId;
    this.label = label;
  }

  public static LockOwner ofSession(long id, long connectionId) {
    return new LockOwner(id, connectionId, "", true);
  }

  /** Lets this transaction pass the session's locks, and those who queue for them. */
  public void workFor(LockOwner ownSession) {
    session = ownSession;
  }

  boolean isSession() {
    return isSession;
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
