package io.rowlock.sql.error;

import io.rowlock.sql.ast.Definition;

/** Failures that any layer may raise. */
public enum GeneralError implements ErrorCode {
  NOT_SUPPORTED(
      1235, "42000", ErrorKind.REQUEST, "This version of Rowlock doesn't yet support '%s'"),
  ROW_TOO_LARGE(
      1301, "HY000", ErrorKind.LIMIT, "The values computed for one row are larger than %s bytes"),
  INTERNAL(1815, "HY000", ErrorKind.BUG, "Internal error: %s");

  private final Definition definition;

  GeneralError(int number, String sqlState, ErrorKind kind, String format) {
    definition = new Definition(number, sqlState, kind, format);
  }

  @Override
  public Definition definition() {
    return definition;
  }
}
