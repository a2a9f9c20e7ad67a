package io.rowlock.sql.value;

import io.rowlock.sql.error.ErrorCode;
import io.rowlock.sql.error.ErrorKind;

/** What can be wrong with a type, or with a value that must fit one. */
public enum ValueError implements ErrorCode {
  BAD_NULL(1048, "23000", "Column '%s' cannot be null"),
  WRONG_COLUMN_SPECIFIER(1063, "42000", "Incorrect column specifier for column '%s'"),
  COLUMN_TOO_LONG(
      1074, "42000", "Column length too big for column '%s' (max = %s); use BLOB or TEXT instead"),
  SET_TOO_LARGE(1097, "HY000", "Too many strings for column %s and SET"),
  UNKNOWN_CHARACTER_SET(1115, "42000", "Unknown character set: '%s'"),
  COLLATION_MISMATCH(1253, "42000", "COLLATION '%s' is not valid for CHARACTER SET '%s'"),
  OUT_OF_RANGE(1264, "22003", "Out of range value for column '%s' at row %s"),
  TRUNCATED(1265, "01000", "Data truncated for column '%s' at row %s"),
  COLLATION_MIX(1267, "HY000", "Illegal mix of collations (%s) and (%s) for operation '%s'"),
  UNKNOWN_COLLATION(1273, "HY000", "Unknown collation: '%s'"),
  DUPLICATE_LABEL(1291, "HY000", "Column '%s' has duplicated value '%s' in %s"),
  TRUNCATED_VALUE(1292, "22007", "Truncated incorrect %s value: '%s'"),
  BAD_TEMPORAL(1292, "22007", "Incorrect %s value: '%s'"),
  BAD_TEMPORAL_FOR_COLUMN(1292, "22007", "Incorrect %s value: '%s' for column '%s' at row %s"),
  INVALID_CHARACTERS(1300, "HY000", "Invalid %s character string: '%s'"),
  BAD_VALUE_FOR_COLUMN(1366, "HY000", "Incorrect %s value: '%s' for column '%s' at row %s"),
  ILLEGAL_VALUE(1367, "22007", "Illegal %s '%s' value found during parsing"),
  TOO_LONG(1406, "22001", "Data too long for column '%s' at row %s"),
  SCALE_TOO_BIG(1425, "42000", "Too big scale %s specified for column '%s'. Maximum is %s."),
  PRECISION_TOO_BIG(1426, "42000", "Too-big precision %s specified for '%s'. Maximum is %s."),
  SCALE_ABOVE_PRECISION(
      1427, "42000", "For float(M,D), double(M,D) or decimal(M,D), M must be >= D (column '%s')."),
  WIDTH_TOO_BIG(1439, "42000", "Display width out of range for column '%s' (max = %s)"),
  WRONG_TEMPORAL(1525, "HY000", "Incorrect %s value: '%s'"),
  INVALID_SIZE(3013, "HY000", "Invalid size for column '%s'."),
  ENUM_TOO_LARGE(3504, "HY000", "Too many enumeration values for column %s."),
  LABEL_TOO_LONG(3505, "HY000", "Too long enumeration/set value for column %s.");

  private final Definition definition;

  ValueError(int number, String sqlState, String format) {
    definition = new Definition(number, sqlState, ErrorKind.REQUEST, format);
  }

  @Override
  public Definition definition() {
    return definition;
  }
}
