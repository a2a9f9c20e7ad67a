package io.rowlock.sql.json;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Floating-point numbers as MySQL prints them. */
public final class DoubleText {
  private static final int MAX_PLAIN_EXPONENT = 15;
  private static final MathContext FLOAT_DIGITS = new MathContext(6, RoundingMode.HALF_EVEN);

  private DoubleText() {}

  /** The shortest decimal that reads back as the finite value; the same on every JDK. */
  public static BigDecimal shortest(double value) {
    BigDecimal digits = new BigDecimal(NumberOutput.toString(value, true)).stripTrailingZeros();
    return digits.scale() < 0 ? digits.setScale(0) : digits;
  }

  public static String of(double value) {
    if (value == 0) {
      return 1 / value < 0 ? "-0" : "0";
    }
    return Double.isFinite(value) ? layOut(shortest(value)) : Double.toString(value);
  }

  /** A FLOAT shows six digits. */
  public static String ofFloat(float value) {
    return value == 0 || !Float.isFinite(value)
        ? of(value)
        : layOut(new BigDecimal(value, FLOAT_DIGITS));
  }

  private static String layOut(BigDecimal value) {
    BigDecimal number = value.stripTrailingZeros();
    int point = number.precision() - number.scale();
    if (point > -MAX_PLAIN_EXPONENT && (point <= MAX_PLAIN_EXPONENT || number.scale() > 0)) {
      return number.toPlainString();
    }
    return number.movePointLeft(point - 1).stripTrailingZeros().toPlainString() + "e" + (point - 1);
  }
}
