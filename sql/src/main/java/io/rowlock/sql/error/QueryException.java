package io.rowlock.sql.error;

/** A failure to report to the client. It is an expected outcome, so it has no stack trace. */
public final class QueryException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient ErrorCode code;
  private final String message;

  public QueryException(ErrorCode code, String message) {
    super(message, null, false, false);
    this.code = code;
    this.message = message;
  }

  public ErrorCode code() {
    return code;
  }

  @Override
  public String getMessage() {
    return message;
  }
}
