package io.rowlock.thinclient.value;

import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.error.ErrorCode;
import io.rowlock.sql.error.ErrorKind;

/** A data object and a column do not go together. Either protocol may meet these. */
public enum ObjectError implements ErrorCode {
  BAD_ARGUMENTS(1210, "HY000", "Incorrect arguments to %s"),
  NOT_AN_OBJECT(1366, "22018", "The bytes are not a data object of the thin protocol"),
  UNFIT(1366, "22018", "The value %s does not fit %s"),
  UNKNOWN_SCHEMA(
      1366, "22018", "Cannot find the schema of an object with a compact footer [typeId=%s]"),
  CANNOT_BUILD(1366, "22018", "Cannot make an object of type '%s': %s"),
  NULL_ENTRY(1048, "23000", "Neither the key nor the value of an entry can be null");

  private final Definition definition;

  ObjectError(int number, String sqlState, String format) {
    definition = new Definition(number, sqlState, ErrorKind.REQUEST, format);
  }

  @Override
  public Definition definition() {
    return definition;
  }
}
