package io.rowlock.query.account;

import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.error.ErrorCode;
import io.rowlock.sql.error.ErrorKind;

/** A login or a statement is refused. */
public enum AccountError implements ErrorCode {
  SCHEMA_DENIED(1044, "42000", "Access denied for user %s to database '%s'"),
  LOGIN_DENIED(1045, "28000", "Access denied for user '%s'@'%s' (using password: %s)"),
  NOT_OWNER(1095, "HY000", "You are not owner of thread %s"),
  NO_SUCH_GRANT(1141, "42000", "There is no such grant defined for user '%s' on host '%s'"),
  TABLE_DENIED(1142, "42000", "%s command denied to user %s for table '%s'"),
  ILLEGAL_GRANT(1144, "42000", "Illegal GRANT/REVOKE command: %s cannot be granted on %s"),
  NO_SUCH_TABLE_GRANT(
      1147, "42000", "There is no such grant defined for user '%s' on host '%s' on table '%s'"),
  SERVER_PRIVILEGE_ON_SCHEMA(
      1221,
      "HY000",
      "Incorrect usage of DB GRANT and GLOBAL PRIVILEGES: %s cannot be granted on %s"),
  PRIVILEGE_NEEDED(
      1227,
      "42000",
      "Access denied; you need (at least one of) the %s privilege(s) for this operation"),
  EXECUTE_DENIED(1370, "42000", "execute command denied to user %s for routine '%s'"),
  OPERATION_FAILED(1396, "HY000", "Operation %s failed for %s"),
  GRANT_TO_NOBODY(1410, "42000", "You are not allowed to create a user with GRANT"),
  NO_SUCH_DEFINER(1449, "HY000", "The user specified as a definer (%s) does not exist"),
  NAME_TOO_LONG(
      1470, "HY000", ErrorKind.LIMIT, "String is too long for %s (should be no longer than %s)"),
  UNKNOWN_PLUGIN(1524, "HY000", "Plugin '%s' is not loaded"),
  LOCKED(3118, "HY000", "Access denied for user '%s'@'%s'. Account is locked."),
  NO_SUCH_ACCOUNT(3162, "HY000", "Authorization ID %s does not exist."),
  ACCOUNT_EXISTS(3163, "HY000", "Authorization ID %s already exists."),
  INSECURE_TRANSPORT(
      3159,
      "HY000",
      "Connections using insecure transport are prohibited while --require_secure_transport=ON.");

  private final Definition definition;

  AccountError(int number, String sqlState, String format) {
    this(number, sqlState, ErrorKind.REQUEST, format);
  }

  AccountError(int number, String sqlState, ErrorKind kind, String format) {
    definition = new Definition(number, sqlState, kind, format);
  }

  @Override
  public Definition definition() {
    return definition;
  }
}
