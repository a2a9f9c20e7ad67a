package io.rowlock.sql.convert;

import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import java.math.BigDecimal;
import java.math.BigInteger;

/** The least and the greatest value of an integer or DECIMAL type. */
record NumericRange(BigDecimal min, BigDecimal max) {
  static NumericRange of(SqlType type) {
    if (!type.kind().isInteger()) {
      BigDecimal max =
          new BigDecimal(BigInteger.TEN.pow(type.length()).subtract(BigInteger.ONE), type.scale());
      return new NumericRange(
          type.unsigned() ? BigDecimal.valueOf(0, type.scale()) : max.negate(), max);
    }
    BigDecimal limit = new BigDecimal(BigInteger.ONE.shiftLeft(valueBits(type)));
    return new NumericRange(
        type.unsigned() ? BigDecimal.ZERO : limit.negate(), limit.subtract(BigDecimal.ONE));
  }

  /** Whether an integer type holds the number; the quick way for the common case. */
  static boolean holds(SqlType type, long number) {
    int bits = valueBits(type);
    return (number >= 0 || !type.unsigned())
        && (bits >= Long.SIZE - 1 || number >> bits == number >> 63);
  }

  private static int valueBits(SqlType type) {
    return type.kind() == TypeKind.BIT
        ? type.length()
        : (int) type.kind().maxBytes() * Byte.SIZE - (type.unsigned() ? 0 : 1);
  }

  static Value integer(SqlType type, long bits) {
    return type.unsigned() ? Value.ofUnsigned(bits) : Value.of(bits);
  }

  /** A number in range and at the type's scale, as the type's variant. */
  static Value value(SqlType type, BigDecimal number) {
    return type.kind().isInteger() ? integer(type, number.longValue()) : Value.of(number);
  }

  boolean contains(BigDecimal number) {
    return number.compareTo(min) >= 0 && number.compareTo(max) <= 0;
  }

  BigDecimal clamp(BigDecimal number) {
    return number.max(min).min(max);
  }
}
