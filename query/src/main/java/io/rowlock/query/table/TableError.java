package io.rowlock.query.table;

import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.error.ErrorCode;
import io.rowlock.sql.error.ErrorKind;

/** A row breaks a rule of its table. */
public enum TableError implements ErrorCode {
  DUPLICATE_KEY(1062, "23000", "Duplicate entry '%s' for key '%s'"),
  KEY_TOO_LONG(
      1071, "42000", ErrorKind.LIMIT, "Specified key was too long; max key length is %s bytes"),
  NO_DEFAULT(1364, "HY000", "Field '%s' doesn't have a default value"),
  ROW_IS_REFERENCED(
      1451, "23000", "Cannot delete or update a parent row: a foreign key constraint fails (%s)"),
  NO_REFERENCED_ROW(
      1452, "23000", "Cannot add or update a child row: a foreign key constraint fails (%s)"),
  INDEX_LACKS_ROOM(
      1459,
      "HY000",
      "Index '%s' of '%s' was built by an earlier release, and cannot hold the date '%s'. Rebuild the table with ALTER TABLE ... FORCE"),
  INDEX_OUT_OF_DATE(
      1459,
      "HY000",
      ErrorKind.STORAGE,
      "Index '%s' of '%s' was built with another version of its collation or expression. Rebuild the table with ALTER TABLE ... FORCE"),
  AUTO_INCREMENT_EXHAUSTED(
      1467,
      "HY000",
      ErrorKind.LIMIT,
      "Failed to read auto-increment value from storage engine: column '%s' has no values left"),
  CASCADE_TOO_DEEP(
      3008, "HY000", ErrorKind.LIMIT, "Foreign key cascade delete/update exceeds max depth of %s."),
  CHECK_VIOLATED(3819, "HY000", "Check constraint '%s' is violated."),
  BAD_ARRAY_ELEMENT(3903, "22018", "Invalid JSON value for CAST for functional index '%s'."),
  TOO_MANY_ARRAY_ELEMENTS(
      3905,
      "HY000",
      ErrorKind.LIMIT,
      "Exceeded max number of values per record for multi-valued index '%s' by %s value(s)."),
  DOCUMENT_INVALID(
      5180,
      "HY000",
      "Document is not valid according to the schema assigned to collection. The JSON document location '%s' failed requirement '%s' at JSON Schema location '%s'.");

  private final Definition definition;

  TableError(int number, String sqlState, String format) {
    this(number, sqlState, ErrorKind.REQUEST, format);
  }

  TableError(int number, String sqlState, ErrorKind kind, String format) {
    definition = new Definition(number, sqlState, kind, format);
  }

  @Override
  public Definition definition() {
    return definition;
  }
}
