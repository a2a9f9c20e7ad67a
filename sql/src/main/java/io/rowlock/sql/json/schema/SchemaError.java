package io.rowlock.sql.json.schema;

import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.error.ErrorCode;
import io.rowlock.sql.error.ErrorKind;

/** What can be wrong with a JSON Schema. */
public enum SchemaError implements ErrorCode {
  NOT_DRAFT_4(
      5182,
      ErrorKind.REQUEST,
      "JSON validation schema location %s failed requirement: '%s' at meta schema location '%s'"),
  UNUSABLE(5182, ErrorKind.REQUEST, "JSON validation schema is not valid: %s"),
  TOO_COSTLY(5182, ErrorKind.LIMIT, "JSON validation schema is too complex: %s");

  private final Definition definition;

  SchemaError(int number, ErrorKind kind, String format) {
    definition = new Definition(number, "HY000", kind, format);
  }

  @Override
  public Definition definition() {
    return definition;
  }
}
