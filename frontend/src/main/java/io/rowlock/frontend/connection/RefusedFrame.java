package io.rowlock.frontend.connection;

import static java.util.Objects.requireNonNull;

import io.rowlock.protocol.frame.Frame;
import io.rowlock.query.exec.Failures;
import io.rowlock.sql.error.QueryException;

/**
 * A frame has been passed over unread, for the reason that is the cause. Later ones can be read.
 */
public final class RefusedFrame extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient Frame head;

  RefusedFrame(Frame head, Throwable reason) {
    super(null, reason, false, false);
    this.head = head;
  }

  /** Its type and its first bytes, which say what to answer. */
  public Frame head() {
    return head;
  }

  public QueryException error() {
    return Failures.explain(requireNonNull(getCause()));
  }
}
