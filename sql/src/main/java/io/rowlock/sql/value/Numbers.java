package io.rowlock.sql.value;

import io.rowlock.sql.json.DoubleText;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;

/** Reads numbers from text as MySQL does: as much of the start as looks like one. */
public final class Numbers {
  /**
   * More digits than a DECIMAL or a double can use are dropped, so long text costs no arithmetic.
   */
  private static final int MAX_DIGITS = 100;

  /** Beyond this power of ten, a number is too large or too small for every type. */
  private static final int MAX_EXPONENT = 500;

  private static final BigDecimal LONG_MIN = BigDecimal.valueOf(Long.MIN_VALUE);
  private static final BigDecimal LONG_MAX = BigDecimal.valueOf(Long.MAX_VALUE);

  /**
   * The number at the start of a text.
   *
   * @param found whether there was any digit; if not, the value is 0
   * @param complete whether only blanks are left over
   */
  public record Parsed(BigDecimal value, boolean found, boolean complete) {}

  private Numbers() {}

  public static Parsed parse(String text) {
    return parse(text, true);
  }

  /** Stops at a decimal point or an exponent. */
  public static Parsed parseInteger(String text) {
    return parse(text, false);
  }

  private static Parsed parse(String text, boolean fractional) {
    int at = skipBlanks(text, 0);
    boolean negative = text.startsWith("-", at);
    if (negative || text.startsWith("+", at)) {
      at++;
    }
    StringBuilder digits = new StringBuilder();
    long exponent = 0;
    boolean found = false;
    boolean afterPoint = false;
    for (; at < text.length(); at++) {
      char c = text.charAt(at);
      if (c == '.' && fractional && !afterPoint) {
        afterPoint = true;
      } else if (isDigit(c)) {
        found = true;
        if (digits.length() == MAX_DIGITS) {
          exponent++;
        } else if (c != '0' || !digits.isEmpty()) {
          digits.append(c);
        }
        exponent -= afterPoint ? 1 : 0;
      } else {
        break;
      }
    }
    if (!found) {
      return new Parsed(BigDecimal.ZERO, false, text.isBlank());
    }
    int exponentEnd = fractional ? exponentEnd(text, at) : at;
    if (exponentEnd > at) {
      exponent +=
          Math.max(
              Integer.MIN_VALUE,
              Math.min(
                  Integer.MAX_VALUE,
                  saturate(parseInteger(text.substring(at + 1, exponentEnd)).value())));
    }
    BigInteger unscaled = digits.isEmpty() ? BigInteger.ZERO : new BigInteger(digits.toString());
    int scale = (int) Math.max(-MAX_EXPONENT, Math.min(MAX_EXPONENT, -exponent));
    BigDecimal value = new BigDecimal(negative ? unscaled.negate() : unscaled, scale);
    return new Parsed(value, true, skipBlanks(text, exponentEnd) == text.length());
  }

  private static int exponentEnd(String text, int start) {
    if (!text.regionMatches(true, start, "e", 0, 1)) {
      return start;
    }
    int first =
        start + (text.startsWith("-", start + 1) || text.startsWith("+", start + 1) ? 2 : 1);
    int end = first;
    while (end < text.length() && isDigit(text.charAt(end))) {
      end++;
    }
    return end > first ? end : start;
  }

  private static int skipBlanks(String text, int from) {
    int at = from;
    while (at < text.length() && " \t\n\r".indexOf(text.charAt(at)) >= 0) {
      at++;
    }
    return at;
  }

  public static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  /** The nearest long. */
  public static long saturate(BigDecimal value) {
    return value.setScale(0, RoundingMode.HALF_UP).max(LONG_MIN).min(LONG_MAX).longValue();
  }

  /** A double's shortest digits. An infinity counts as the largest double, and NaN as 0. */
  public static BigDecimal decimal(double value) {
    return Double.isNaN(value) ? BigDecimal.ZERO : DoubleText.shortest(finite(value));
  }

  /** The value, or the largest double of its sign. */
  public static double finite(double value) {
    return Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, value));
  }
}
