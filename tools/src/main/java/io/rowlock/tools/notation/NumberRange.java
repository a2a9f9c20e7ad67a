package io.rowlock.tools.notation;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** The narrowest type that keeps all of some numbers exactly. */
final class NumberRange {
  private static final int MAX_PRECISION = 65;
  private static final int MAX_SCALE = 30;
  private static final int DOUBLE_DIGITS = 17;

  /** Leaves room for larger values than the file has. */
  private static final int MIN_PRECISION = 18;

  private int wholeDigits;
  private int scale;
  private int significantDigits;
  private boolean beyondLong;
  private boolean beyondDouble;
  private boolean exponent;

  void add(String plain) {
    BigDecimal number = new BigDecimal(plain);
    wholeDigits = Math.max(wholeDigits, number.precision() - number.scale());
    scale = Math.max(scale, number.scale());
    significantDigits = Math.max(significantDigits, number.stripTrailingZeros().precision());
    beyondLong |= number.unscaledValue().bitLength() >= Long.SIZE;
    if (plain.indexOf('e') >= 0 || plain.indexOf('E') >= 0) {
      exponent = true;
      double rounded = number.doubleValue();
      beyondDouble |= Double.isInfinite(rounded) || (rounded == 0 && number.signum() != 0);
    }
  }

  /**
   * Null if there is none.
   *
   * @param inDocument whether it must be a number of JSON, which has no decimals
   */
  @Nullable Guess type(boolean inDocument) {
    boolean fitsDouble = significantDigits <= DOUBLE_DIGITS && !beyondDouble;
    if (!exponent && scale == 0 && !beyondLong) {
      return new Guess(ValueType.INTEGER, "BIGINT");
    } else if (!exponent
        && !inDocument
        && scale <= MAX_SCALE
        && wholeDigits + scale <= MAX_PRECISION) {
      return new Guess(
          ValueType.DECIMAL,
          "DECIMAL(" + Math.max(MIN_PRECISION, wholeDigits + scale) + "," + scale + ")");
    }
    return fitsDouble ? new Guess(ValueType.DOUBLE, "DOUBLE") : null;
  }
}
