package io.rowlock.query.object;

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
  NULL_ENTRY(1048, "23000", "Neither the key nor the value of an entry can be null"),
  DUPLICATE_NAME(1366, "22018", "Duplicate ID [platformId=%s, typeId=%s, oldCls=%s, newCls=%s]"),
  TYPE_TOO_LARGE(
      1366, "22018", "The description of a binary type may take %s bytes, and all together %s"),
  DUPLICATE_TYPE(
      1366,
      "22018",
      "Two binary types have duplicate type ID [typeId=%s, typeName1=%s, typeName2=%s]"),
  OTHER_AFFINITY(
      1366,
      "22018",
      "Binary type has different affinity key fields [typeName=%s, affKeyFieldName1=%s, affKeyFieldName2=%s]"),
  OTHER_KIND(1366, "22018", "Binary type already registered as %s: %s"),
  OTHER_PART(
      1366,
      "22018",
      "Type '%s' with typeId %s has a different/incorrect type for a part: %s was registered, but %s was given"),
  OTHER_KEY(1366, "22018", "The value generates another primary key than %s"),
  UNFIT_KEY(1366, "22018", "The key %s does not fit the primary key of %s"),
  NOT_COMPLEX(1366, "22018", "Table %s takes binary objects with a field for each column, not %s"),
  UNKNOWN_FIELD(1366, "22018", "Table %s has no column for the field '%s'"),
  OTHER_ID(1366, "22018", "The document's _id differs from its key '%s'"),
  KEY_NOT_STRING(1366, "22018", "The keys of collection %s are strings, not %s"),
  VALUE_NOT_JSON(1366, "22018", "The values of collection %s are strings that hold a JSON object");

  private final Definition definition;

  ObjectError(int number, String sqlState, String format) {
    definition = new Definition(number, sqlState, ErrorKind.REQUEST, format);
  }

  @Override
  public Definition definition() {
    return definition;
  }
}
