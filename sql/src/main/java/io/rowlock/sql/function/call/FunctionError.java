package io.rowlock.sql.function.call;

import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.error.ErrorCode;
import io.rowlock.sql.error.ErrorKind;

/** What can go wrong in a function or an operator. */
public enum FunctionError implements ErrorCode {
  WRONG_ARGUMENTS(1210, "HY000", ErrorKind.REQUEST, "Incorrect arguments to %s"),

  UNCOMPRESSED_TOO_LARGE(
      1256,
      "HY000",
      ErrorKind.LIMIT,
      "Uncompressed data size too large; the maximum size is %s (probably, length of uncompressed data was corrupted)"),
  CORRUPT_COMPRESSION(1259, "HY000", ErrorKind.REQUEST, "ZLIB: Input data corrupted"),
  CONCATENATION_CUT(1260, "HY000", ErrorKind.LIMIT, "Row %s was cut by GROUP_CONCAT()"),
  RESULT_TOO_LARGE(
      1301, "HY000", ErrorKind.LIMIT, "Result of %s() was larger than max_allowed_packet (%s)"),
  DIVISION_BY_ZERO(1365, "22012", ErrorKind.REQUEST, "Division by 0"),
  WRONG_VALUE(1411, "HY000", ErrorKind.REQUEST, "Incorrect %s value: '%s' for function %s"),
  DATETIME_OVERFLOW(1441, "22008", ErrorKind.REQUEST, "Datetime function: %s field overflow"),
  WRONG_ARGUMENT_COUNT(
      1582,
      "42000",
      ErrorKind.REQUEST,
      "Incorrect parameter count in the call to native function '%s'"),
  WRONG_PARAMETERS(
      1583, "42000", ErrorKind.REQUEST, "Incorrect parameters in the call to native function '%s'"),
  OPTION_IGNORED(1618, "HY000", ErrorKind.REQUEST, "<%s> option ignored"),
  UNKNOWN_LOCALE(1649, "HY000", ErrorKind.REQUEST, "Unknown locale: '%s'"),
  OUT_OF_RANGE(1690, "22003", ErrorKind.REQUEST, "%s value is out of range in '%s'"),
  INVALID_LOGARITHM(3020, "2201E", ErrorKind.REQUEST, "Invalid argument for logarithm"),
  INCORRECT_TYPE(
      3064, "HY000", ErrorKind.REQUEST, "Incorrect type for argument %s in function %s."),
  UNEQUAL_LENGTHS(
      3513,
      "HY000",
      ErrorKind.REQUEST,
      "Binary operands of bitwise operators must be of equal length"),
  AGGREGATE_TOO_WIDE(
      3514,
      "HY000",
      ErrorKind.LIMIT,
      "Aggregate bitwise functions cannot accept arguments longer than 511 bytes; consider using the SUBSTRING() function");

  private final Definition definition;

  FunctionError(int number, String sqlState, ErrorKind kind, String format) {
    definition = new Definition(number, sqlState, kind, format);
  }

  @Override
  public Definition definition() {
    return definition;
  }
}
