package io.rowlock.tools;

import java.util.HexFormat;
import java.util.Locale;

/** Makes text of any origin safe to show on a terminal. */
public final class Printable {
  private static final int MAX_QUOTED_CHARACTERS = 60;

  private Printable() {}

  /** Spells out whatever would move the cursor, start an escape sequence or reorder the line. */
  public static String of(String text) {
    if (text.chars().noneMatch(Printable::isControl)) {
      return text;
    }
    StringBuilder shown = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      switch (c) {
        case '\n' -> shown.append("\\n");
        case '\r' -> shown.append("\\r");
        case '\t' -> shown.append("\\t");
        default -> {
          if (isControl(c)) {
            shown.append("\\u").append(HexFormat.of().toHexDigits(c));
          } else {
            shown.append(c);
          }
        }
      }
    }
    return shown.toString();
  }

  /** The start of a value, in quotes, for a message. */
  public static String quoted(String value) {
    return value.codePointCount(0, value.length()) <= MAX_QUOTED_CHARACTERS
        ? "'" + value + "'"
        : "'" + value.substring(0, value.offsetByCodePoints(0, MAX_QUOTED_CHARACTERS)) + "...'";
  }

  /** Such as {@code 1 row} or {@code 1,500 rows}. */
  public static String count(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  private static boolean isControl(int c) {
    return Character.isISOControl(c)
        || (c >= 0x2028 && c <= 0x202e)
        || (c >= 0x2066 && c <= 0x2069);
  }
}
