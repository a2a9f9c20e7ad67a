package io.rowlock.thinclient.sql;

import io.rowlock.engine.thread.Futures;
import io.rowlock.protocol.thin.Status;
import io.rowlock.query.exec.ExecutionError;
import io.rowlock.query.plan.PlanError;
import io.rowlock.sql.error.ErrorCode;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.parser.SyntaxError;
import io.rowlock.sql.value.ValueError;
import io.rowlock.thinclient.reply.Refusal;

/** Starts the message of a failed query with the SQLSTATE that Ignite gives such a failure. */
final class SqlStates {
  private static final String OTHER = "50000";

  private SqlStates() {}

  static Refusal explain(Throwable failure) {
    Refusal refusal = Refusal.of(failure);
    if (refusal.status() != Status.FAILED) {
      return refusal;
    }
    String state =
        Futures.causeOf(failure) instanceof QueryException error ? of(error.code()) : OTHER;
    return Refusal.failed("%s: %s", state, refusal.getMessage());
  }

  private static String of(ErrorCode code) {
    if (code == SyntaxError.SEVERAL_STATEMENTS) {
      return "0A000";
    }
    if (code == ValueError.TOO_LONG || code.sqlState().startsWith("23")) {
      return "23000";
    }
    if (code == ExecutionError.DEADLOCK) {
      return code.sqlState();
    }
    return code.sqlState().startsWith("42") || code == PlanError.VALUE_COUNT ? "42000" : OTHER;
  }
}
