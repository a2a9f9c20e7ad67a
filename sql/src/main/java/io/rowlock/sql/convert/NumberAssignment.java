package io.rowlock.sql.convert;

import io.rowlock.sql.json.JsonError;
import io.rowlock.sql.value.Numbers;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Locale;

/** {@link ValueAssignment} to the numeric types. */
final class NumberAssignment {
  private static final int FIRST_YEAR = 1901;
  private static final int LAST_YEAR = 2155;

  private NumberAssignment() {}

  static Value convert(Value value, Destination to) {
    return switch (to.type().kind()) {
      case FLOAT, DOUBLE -> real(value, to);
      case DECIMAL -> decimal(value, to);
      case BIT -> bit(value, to);
      case YEAR -> year(value, to);
      default -> integer(value, to);
    };
  }

  private static Value integer(Value value, Destination to) {
    SqlType type = to.type();
    boolean small =
        value instanceof Value.Int || (value instanceof Value.Unsigned && value.toLong() >= 0);
    if (small && NumericRange.holds(type, value.toLong())) {
      return NumericRange.integer(type, value.toLong());
    }
    return fit(whole(value, to), to);
  }

  private static BigDecimal whole(Value value, Destination to) {
    return read(Coercions.wholeSeconds(value), "integer", to)
        .setScale(0, Coercions.isFloating(value) ? RoundingMode.HALF_EVEN : RoundingMode.HALF_UP);
  }

  private static Value decimal(Value value, Destination to) {
    BigDecimal exact = read(value, "decimal", to);
    BigDecimal rounded = exact.setScale(to.type().scale(), RoundingMode.HALF_UP);
    Value fitted = fit(rounded, to);
    if (rounded.compareTo(exact) != 0) {
      to.noteTruncated();
    }
    return fitted;
  }

  private static Value fit(BigDecimal number, Destination to) {
    SqlType type = to.type();
    if (type.kind() == TypeKind.DECIMAL
        && number.precision() <= type.length()
        && !type.unsigned()) {
      return Value.of(number);
    }
    NumericRange range = NumericRange.of(type);
    if (!range.contains(number)) {
      to.outOfRange();
    }
    return NumericRange.value(type, range.clamp(number));
  }

  private static Value real(Value value, Destination to) {
    SqlType type = to.type();
    double number =
        Coercions.isTextual(value) ? read(value, "double", to).doubleValue() : value.toDouble();
    double max = type.kind() == TypeKind.FLOAT ? Float.MAX_VALUE : Double.MAX_VALUE;
    if (type.scale() != SqlType.FLOATING) {
      number = Numbers.decimal(number).setScale(type.scale(), RoundingMode.HALF_EVEN).doubleValue();
      max = Math.min(max, NumericRange.of(type).max().doubleValue());
    }
    double min = type.unsigned() ? 0 : -max;
    if (!(number >= min && number <= max)) {
      to.outOfRange();
      number = number > max ? max : min;
    }
    return type.kind() == TypeKind.FLOAT ? Value.ofFloat((float) number) : Value.of(number);
  }

  /** A string gives its bytes, not the number that it spells. */
  private static Value bit(Value value, Destination to) {
    BigInteger bits;
    if (value instanceof Value.Text || value instanceof Value.Bytes) {
      bits = new BigInteger(1, value.bytes());
    } else {
      bits = Value.ofUnsigned(Coercions.toBits(value, to.env())).toDecimal().toBigInteger();
    }
    if (bits.bitLength() > to.type().length()) {
      to.tooLong();
      return Value.ofUnsigned(-1L >>> (Long.SIZE - to.type().length()));
    }
    return Value.ofUnsigned(bits.longValue());
  }

  private static Value year(Value value, Destination to) {
    if (value instanceof Value.Temporal && !(value instanceof Value.Time)) {
      return year(Value.of(Long.parseLong(value.text(), 0, 4, 10)), to);
    }
    long year = Numbers.saturate(whole(value, to));
    boolean zeroMeans2000 = value instanceof Value.Text && value.text().strip().length() < 4;
    if (year < 100 && (year > 0 || (year == 0 && zeroMeans2000))) {
      return Value.ofUnsigned(TemporalParser.fullYear((int) year));
    }
    if (year != 0 && (year < FIRST_YEAR || year > LAST_YEAR)) {
      to.outOfRange();
      return Value.ofUnsigned(0);
    }
    return Value.ofUnsigned(year);
  }

  private static BigDecimal read(Value value, String what, Destination to) {
    if (!Coercions.isTextual(value)) {
      return value.toDecimal();
    }
    Numbers.Parsed parsed = Numbers.parse(Coercions.unquoted(value));
    if (parsed.found() && parsed.complete()) {
      return parsed.value();
    }
    if (value instanceof Value.Json) {
      to.env()
          .complain(
              JsonError.INVALID_CAST.error(what.toUpperCase(Locale.ROOT), to.column(), to.row()));
    } else if (to.type().kind() == TypeKind.DECIMAL
        || (!parsed.found() && to.type().kind().isInteger())) {
      to.incorrect(what, Coercions.quoted(value));
    } else {
      to.truncated();
    }
    return parsed.value();
  }
}
