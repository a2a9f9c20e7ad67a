package io.rowlock.query.catalog;

import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.error.ErrorCode;
import io.rowlock.sql.error.ErrorKind;

/** A name finds nothing, or the catalog has no room. */
public enum CatalogError implements ErrorCode {
  NO_SCHEMA_SELECTED(1046, "3D000", "No database selected"),
  UNKNOWN_SCHEMA(1049, "42000", "Unknown database '%s'"),
  UNKNOWN_COLUMN(1054, "42S22", "Unknown column '%s' in '%s'"),
  NO_SUCH_SYSTEM_TABLE(1109, "42S02", "Unknown table '%s' in information_schema"),
  NO_SUCH_TABLE(1146, "42S02", "Table '%s' doesn't exist"),
  UNKNOWN_ROUTINE(1305, "42000", "%s %s does not exist"),
  NO_SUCH_TRIGGER(1360, "HY000", "Trigger does not exist"),
  NO_BINARY_LOG(1381, "HY000", "You are not using binary logging"),
  UNKNOWN_EVENT(1539, "HY000", "Unknown event '%s'"),
  FULL(
      1114,
      "HY000",
      ErrorKind.LIMIT,
      "The catalog is full: definitions may take %s bytes of the heap. Drop some, or give the server a larger heap");

  private final Definition definition;

  CatalogError(int number, String sqlState, String format) {
    this(number, sqlState, ErrorKind.REQUEST, format);
  }

  CatalogError(int number, String sqlState, ErrorKind kind, String format) {
    definition = new Definition(number, sqlState, kind, format);
  }

  @Override
  public Definition definition() {
    return definition;
  }
}
