package io.rowlock.frontend.connection;

import static java.util.Objects.requireNonNull;

import io.rowlock.protocol.frame.Frame;
import io.rowlock.query.exec.Failures;
import io.rowlock.sql.error.QueryException;

/**
 * A frame has been passed over unread, for the reason that is the cause. Later ones can be read.
 */
public final class RefusedFrame extends RuntimeException {
  /** Enough to tell what a request is about. */
  public static final int HEAD_BYTES = 16;

  private static final long serialVersionUID = 1;

  private final transient Frame head;
  private final int size;

  RefusedFrame(Frame head, int size, Throwable reason) {
    super(null, reason, false, false);
    this.head = head;
    this.size = size;
  }

  /** Its type and its first bytes, which say what to answer. */
  public Frame head() {
    return head;
  }

  /** That of its whole payload. */
  public int size() {
    return size;
  }

  public QueryException error() {
    return Failures.explain(requireNonNull(getCause()));
  }
}
