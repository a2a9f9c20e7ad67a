package io.rowlock.query.session;

import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.error.ErrorCode;
import io.rowlock.sql.error.ErrorKind;

/** A statement does not suit the session's state. */
public enum SessionError implements ErrorCode {
  UNKNOWN_CONNECTION(1094, "HY000", "Unknown thread id: %s"),
  LOCKED_FOR_READ(1099, "HY000", "Table '%s' was locked with a READ lock and can't be updated"),
  NOT_LOCKED(1100, "HY000", "Table '%s' was not locked with LOCK TABLES"),
  TABLES_ARE_LOCKED(
      1192,
      "HY000",
      "Can't execute the given command because you have active locked tables or an active transaction"),
  SERVER_IS_LOCKED(
      1223, "HY000", "Can't execute the query because you have a conflicting read lock"),
  TOO_MANY_ROWS(1172, "42000", "Result consisted of more than one row"),
  MISSING_ARGUMENT(1210, "HY000", "Incorrect arguments to EXECUTE: parameter %s has no value"),
  LIMIT_REACHED(1226, "42000", ErrorKind.LIMIT, "A session may have %s"),
  WRONG_ARGUMENTS(1210, "HY000", "Incorrect arguments to EXECUTE"),
  NO_SUCH_PREPARED(1243, "HY000", "Unknown prepared statement handler (%s) given to %s"),
  NOT_PREPARABLE(
      1295, "HY000", "This command is not supported in the prepared statement protocol yet"),
  NO_SUCH_SAVEPOINT(1305, "42000", "SAVEPOINT %s does not exist"),
  ARGUMENT_COUNT(
      1318, "42000", "Incorrect number of arguments for PROCEDURE %s; expected %s, got %s"),
  NO_DATA(1329, "02000", "No data - zero rows fetched, selected, or processed"),
  NOT_IN_THIS_TRANSACTION(
      1399, "XAE07", "This statement cannot be part of a thin client's transaction"),
  RECURSION(
      1456,
      "HY000",
      ErrorKind.LIMIT,
      "Procedure %s calls itself, or is nested in more than %s others"),
  TOO_MANY_PREPARED(
      1461,
      "42000",
      ErrorKind.LIMIT,
      "Can't create more than max_prepared_stmt_count statements (current value: %s)"),
  PREPARED_TOO_LARGE(
      1461,
      "42000",
      ErrorKind.LIMIT,
      "Can't keep more than %s bytes of prepared statements in one session"),
  IN_TRANSACTION(
      1568,
      "25001",
      "Transaction characteristics can't be changed while a transaction is in progress"),
  FUNCTION_ARGUMENTS(
      1582, "42000", "Incorrect parameter count in the call to native function '%s'"),
  READ_ONLY(1792, "25006", "Cannot execute statement in a READ ONLY transaction."),
  BAD_LOCK_NAME(3057, "42000", "Incorrect user-level lock name '%s'."),
  STATEFUL(5159, "HY000", "Expectation failed: sql_stateless");

  private final Definition definition;

  SessionError(int number, String sqlState, String format) {
    this(number, sqlState, ErrorKind.REQUEST, format);
  }

  SessionError(int number, String sqlState, ErrorKind kind, String format) {
    definition = new Definition(number, sqlState, kind, format);
  }

  @Override
  public Definition definition() {
    return definition;
  }
}
