package io.rowlock.thinclient.reply;

import com.google.errorprone.annotations.FormatMethod;
import io.rowlock.engine.thread.Futures;
import io.rowlock.protocol.thin.Status;
import io.rowlock.protocol.thin.data.MalformedException;
import io.rowlock.query.account.AccountError;
import io.rowlock.query.exec.Failures;
import io.rowlock.sql.error.ErrorCode;
import io.rowlock.sql.error.QueryException;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A failure to report to the client. It is an expected outcome, so it has no stack trace. */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  private static final Set<ErrorCode> DENIALS =
      Set.of(AccountError.SCHEMA_DENIED, AccountError.TABLE_DENIED, AccountError.PRIVILEGE_NEEDED);

  private final Status status;
  private final String message;

  public Refusal(Status status, String message) {
    super(message, null, false, false);
    this.status = status;
    this.message = message;
  }

  /** With the status of failures that have none of their own. */
  @FormatMethod
  public static Refusal failed(String format, @Nullable Object... details) {
    return new Refusal(Status.FAILED, String.format(Locale.ROOT, format, details));
  }

  /** For what would run an application's classes inside the server. */
  public static Refusal ofUserCode(String what) {
    return new Refusal(
        Status.FUNCTION_DISABLED, what + " are not supported: Rowlock runs no application code");
  }

  /** What to tell the client of any failure. One that nobody expected is logged. */
  public static Refusal of(Throwable failure) {
    Throwable cause = Futures.causeOf(failure);
    if (cause instanceof Refusal refusal) {
      return refusal;
    }
    if (cause instanceof MalformedException malformed) {
      return new Refusal(Status.FAILED, malformed.getMessage());
    }
    QueryException error = Failures.explain(cause);
    return new Refusal(
        DENIALS.contains(error.code()) ? Status.NOT_AUTHORIZED : Status.FAILED, error.getMessage());
  }

  public Status status() {
    return status;
  }

  @Override
  public String getMessage() {
    return message;
  }
}
