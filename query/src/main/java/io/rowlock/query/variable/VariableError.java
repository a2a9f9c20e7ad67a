package io.rowlock.query.variable;

import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.error.ErrorCode;
import io.rowlock.sql.error.ErrorKind;

/** A system variable cannot be read or set as asked. */
public enum VariableError implements ErrorCode {
  UNKNOWN(1193, "HY000", "Unknown system variable '%s'"),
  GLOBAL_ONLY(
      1229, "HY000", "Variable '%s' is a GLOBAL variable and should be set with SET GLOBAL"),
  BAD_VALUE(1231, "42000", "Variable '%s' can't be set to the value of '%s'"),
  BAD_TYPE(1232, "42000", "Incorrect argument type to variable '%s'"),
  WRONG_KIND(1238, "HY000", "Variable '%s' is a %s variable"),

  TOO_LONG(1231, "42000", "Variable '%s' can't be set to a value of more than %s characters"),
  SESSION_ONLY(
      1228, "HY000", "Variable '%s' is a SESSION variable and can't be used with SET GLOBAL"),
  SESSION_READ_ONLY(
      1621, "HY000", "SESSION variable '%s' is read-only. Use SET GLOBAL to assign the value"),
  UNKNOWN_TIME_ZONE(1298, "HY000", "Unknown or incorrect time zone: '%s'");

  private final Definition definition;

  VariableError(int number, String sqlState, String format) {
    definition = new Definition(number, sqlState, ErrorKind.REQUEST, format);
  }

  @Override
  public Definition definition() {
    return definition;
  }
}
