package io.rowlock.sql.json;

import io.rowlock.sql.error.ErrorCode;
import io.rowlock.sql.error.ErrorKind;

/** What can be wrong with JSON text, a tree, a path or a schema. */
public enum JsonError implements ErrorCode {
  TOO_LARGE(
      1301,
      "HY000",
      ErrorKind.LIMIT,
      "Result of a JSON operation was larger than max_allowed_packet (%s)"),
  INVALID_TEXT(
      3140,
      "22032",
      ErrorKind.REQUEST,
      "Invalid JSON text: \"%s\" at position %s in value for column '%s'."),
  INVALID_ARGUMENT_TEXT(
      3141,
      "22032",
      ErrorKind.REQUEST,
      "Invalid JSON text in argument %s to function %s: \"%s\" at position %s."),
  INVALID_PATH(
      3143,
      "42000",
      ErrorKind.REQUEST,
      "Invalid JSON path expression. The error is around character position %s."),
  BINARY_STRING(
      3144,
      "22032",
      ErrorKind.REQUEST,
      "Cannot create a JSON value from a string with CHARACTER SET 'binary'."),
  INVALID_ARGUMENT_TYPE(
      3146,
      "22032",
      ErrorKind.REQUEST,
      "Invalid data type for JSON data in argument %s to function %s; a JSON string or JSON type is required."),
  WILDCARD_IN_PATH(
      3149,
      "42000",
      ErrorKind.REQUEST,
      "In this situation, path expressions may not contain the * and ** tokens or an array range."),
  ROOT_PATH(
      3153, "42000", ErrorKind.REQUEST, "The path expression '$' is not allowed in this context."),
  ONE_OR_ALL(
      3154,
      "42000",
      ErrorKind.REQUEST,
      "The oneOrAll argument to %s may take these values: 'one' or 'all'."),
  INVALID_CAST(
      3156,
      "22018",
      ErrorKind.REQUEST,
      "Invalid JSON value for CAST to %s from column %s at row %s"),
  TOO_DEEP(3157, "22032", ErrorKind.LIMIT, "The JSON document exceeds the maximum depth."),
  NULL_MEMBER_NAME(
      3158, "22032", ErrorKind.REQUEST, "JSON documents may not contain NULL member names."),
  NOT_AN_ARRAY_CELL(
      3165, "42000", ErrorKind.REQUEST, "A path expression is not a path to a cell in an array."),
  MISSING_TABLE_VALUE(3665, "22035", ErrorKind.REQUEST, "Missing value for JSON_TABLE column '%s'"),
  NO_SCALAR_FOR_TABLE(
      3666,
      "2203F",
      ErrorKind.REQUEST,
      "Can't store an array or an object in the scalar JSON_TABLE column '%s'"),
  TABLE_VALUE_OUT_OF_RANGE(
      3669, "22003", ErrorKind.REQUEST, "Value is out of range for JSON_TABLE's column '%s'"),
  OBJECT_REQUIRED(
      3853,
      "22032",
      ErrorKind.REQUEST,
      "Invalid JSON type in argument %s to function %s; an object is required."),
  NO_VALUE(
      3966,
      "22035",
      ErrorKind.REQUEST,
      "No value was found by 'json_value' on the specified path."),
  SEVERAL_VALUES(
      3967,
      "22034",
      ErrorKind.REQUEST,
      "More than one value was found by 'json_value' on the specified path.");

  private final Definition definition;

  JsonError(int number, String sqlState, ErrorKind kind, String format) {
    definition = new Definition(number, sqlState, kind, format);
  }

  @Override
  public Definition definition() {
    return definition;
  }
}
