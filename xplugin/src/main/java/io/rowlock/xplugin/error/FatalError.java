package io.rowlock.xplugin.error;

import io.rowlock.sql.error.QueryException;

/** An error after which the server closes the connection. */
public final class FatalError extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final QueryException error;

  public FatalError(QueryException error) {
    super(error.getMessage(), null, false, false);
    this.error = error;
  }

  public QueryException error() {
    return error;
  }
}
