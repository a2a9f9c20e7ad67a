package io.rowlock.engine.tx;

/** A statement or a commit could not go on, through no fault of its own content. */
public final class TransactionException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Unless it says otherwise, only the statement is undone. */
  public enum Reason {
    /** NOWAIT met a lock. */
    LOCK_BUSY,
    LOCK_TIMEOUT,
    /** The whole transaction is rolled back. */
    DEADLOCK,
    /** Waiting for a lock of the session would never end. */
    SESSION_DEADLOCK,
    TOO_LARGE,
    /** The rows of a session's temporary trees would pass their limit. */
    TEMPORARY_TREES_FULL,
    CANCELLED,
    /** Somebody other than its client has rolled the whole transaction back. */
    ABORTED,
    /** The transaction has been rolled back or committed. */
    ENDED
  }

  private final Reason reason;

  TransactionException(Reason reason, String message) {
    super(message, null, false, false);
    this.reason = reason;
  }

  public Reason reason() {
    return reason;
  }
}
