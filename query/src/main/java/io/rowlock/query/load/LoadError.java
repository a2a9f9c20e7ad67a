package io.rowlock.query.load;

import io.rowlock.sql.error.ErrorCode;
import io.rowlock.sql.error.ErrorKind;

/** A file cannot be loaded, or one of its lines does not fit the table. */
public enum LoadError implements ErrorCode {
  BAD_MARK(1083, "42000", "Field separator argument is not what is expected; %s"),
  FILE_TOO_LARGE(
      1197,
      "HY000",
      ErrorKind.LIMIT,
      "The file has over %s bytes, which is what open transactions may hold together. Load it in parts, or raise --transaction-memory"),
  TOO_FEW_FIELDS(1261, "01000", "Row %s doesn't contain data for all columns"),
  TOO_MANY_FIELDS(
      1262, "01000", "Row %s was truncated; it contained more data than there were input columns"),
  RUNS_TO_END(1262, "01000", "The rest of the file was taken for %s"),
  NULL_FIELD(
      1263,
      "22004",
      "Column set to default value; NULL supplied to NOT NULL column '%s' at row %s"),
  INVALID_TEXT(
      1300,
      "HY000",
      "Invalid %s character string in field %s of row %s. Name the file's encoding with CHARACTER SET"),
  FIELD_TOO_LARGE(1301, "HY000", ErrorKind.LIMIT, "A field of the file has over %s bytes"),
  DISABLED(
      3948,
      "42000",
      "Loading local data is disabled; this must be enabled on both the client and server sides");

  private final Definition definition;

  LoadError(int number, String sqlState, String format) {
    this(number, sqlState, ErrorKind.REQUEST, format);
  }

  LoadError(int number, String sqlState, ErrorKind kind, String format) {
    definition = new Definition(number, sqlState, kind, format);
  }

  @Override
  public Definition definition() {
    return definition;
  }
}
