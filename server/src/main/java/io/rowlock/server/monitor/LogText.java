package io.rowlock.server.monitor;

import java.util.HexFormat;

/**
 * Makes clients' text safe for a log line: it cannot end the line, its quotes, or move a cursor.
 */
final class LogText {
  static final int MAX_LENGTH = 500;

  private LogText() {}

  static String quote(String text) {
    StringBuilder out = new StringBuilder("\"");
    cut(text, MAX_LENGTH).codePoints().forEach(c -> append(out, c));
    return out.append('"').toString();
  }

  /** At most so many characters, and then three dots if there were more. */
  static String cut(String text, int maxLength) {
    if (text.length() <= maxLength) {
      return text;
    }
    int end = Character.isHighSurrogate(text.charAt(maxLength - 1)) ? maxLength - 1 : maxLength;
    return text.substring(0, end) + "...";
  }

  private static void append(StringBuilder out, int c) {
    switch (Character.getType(c)) {
      case Character.CONTROL,
          Character.FORMAT,
          Character.SURROGATE,
          Character.LINE_SEPARATOR,
          Character.PARAGRAPH_SEPARATOR -> {
        for (char unit : Character.toChars(c)) {
          out.append(unit == '\n' ? "\\n" : "\\u" + HexFormat.of().toHexDigits(unit));
        }
      }
      default -> out.append(c == '"' || c == '\\' ? "\\" : "").appendCodePoint(c);
    }
  }
}
