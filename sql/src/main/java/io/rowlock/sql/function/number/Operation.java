package io.rowlock.sql.function.number;

import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.function.call.FunctionError;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import java.math.BigDecimal;
import java.math.RoundingMode;

/** The arithmetic operators, on each kind of number. A divisor is never zero here. */
public enum Operation {
  ADD("+"),
  SUBTRACT("-"),
  MULTIPLY("*"),
  DIVIDE("/"),
  QUOTIENT("DIV"),
  REMAINDER("%");

  /** The digits that a division adds to its dividend's scale. */
  static final int DIVISION_DIGITS = 4;

  /** MySQL holds decimals in groups of so many digits, and a quotient fills its last group. */
  private static final int DIGIT_GROUP = 9;

  private final String symbol;

  Operation(String symbol) {
    this.symbol = symbol;
  }

  boolean divides() {
    return this == DIVIDE || this == QUOTIENT || this == REMAINDER;
  }

  /** Throws ArithmeticException on overflow. */
  long apply(long a, long b) {
    return switch (this) {
      case ADD -> Math.addExact(a, b);
      case SUBTRACT -> Math.subtractExact(a, b);
      case MULTIPLY -> Math.multiplyExact(a, b);
      case DIVIDE, QUOTIENT -> b == -1 ? Math.negateExact(a) : a / b;
      case REMAINDER -> a % b;
    };
  }

  double apply(double a, double b) {
    return switch (this) {
      case ADD -> a + b;
      case SUBTRACT -> a - b;
      case MULTIPLY -> a * b;
      case DIVIDE, QUOTIENT -> a / b;
      case REMAINDER -> a % b;
    };
  }

  BigDecimal apply(BigDecimal a, BigDecimal b) {
    return switch (this) {
      case ADD -> a.add(b);
      case SUBTRACT -> a.subtract(b);
      case MULTIPLY -> a.multiply(b);
      case DIVIDE ->
          a.divide(
              b,
              Math.max(
                  grouped(a.scale()) + grouped(b.scale()),
                  grouped(a.scale() + b.scale() + DIVISION_DIGITS)),
              RoundingMode.DOWN);
      case QUOTIENT -> a.divide(b, 0, RoundingMode.DOWN);
      case REMAINDER -> a.remainder(b);
    };
  }

  /** So many digits, and as many more as fill their last group. */
  public static int grouped(int digits) {
    return (digits + DIGIT_GROUP - 1) / DIGIT_GROUP * DIGIT_GROUP;
  }

  /** The type of the result, from two numeric types. */
  SqlType resultType(SqlType a, SqlType b) {
    boolean unsigned = a.unsigned() || (b.unsigned() && this != REMAINDER);
    if (this == QUOTIENT || (this != DIVIDE && a.kind().isInteger() && b.kind().isInteger())) {
      return unsigned ? SqlType.BIGINT_UNSIGNED : SqlType.BIGINT;
    }
    if (a.kind().family() == TypeKind.Family.REAL || b.kind().family() == TypeKind.Family.REAL) {
      return SqlType.DOUBLE;
    }
    int scale = Math.max(a.scale(), b.scale());
    return switch (this) {
      case MULTIPLY -> SqlType.decimal(a.precision() + b.precision(), a.scale() + b.scale());
      case DIVIDE ->
          SqlType.decimal(a.precision() + b.scale() + DIVISION_DIGITS, a.scale() + DIVISION_DIGITS);
      default ->
          SqlType.decimal(
              Math.max(a.precision() - a.scale(), b.precision() - b.scale()) + 1 + scale, scale);
    };
  }

  QueryException overflow(SqlType type, Value a, Value b) {
    String name = type.kind() + (type.unsigned() ? " UNSIGNED" : "");
    return FunctionError.OUT_OF_RANGE.error(
        name, "(" + a.text() + " " + symbol + " " + b.text() + ")");
  }
}
