package io.rowlock.engine.lock;

/** What a request does when somebody else has the lock. */
public enum WaitPolicy {
  /** Queue for it. */
  WAIT,
  /** Fail the statement. */
  NOWAIT,
  /** Go on without the row. */
  SKIP
}
