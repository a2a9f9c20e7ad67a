package io.rowlock.tools.notation;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The two ways to write a number. Thousands may be set apart by the other mark, or by a space. */
public enum DecimalMark {
  POINT('.', ','),
  COMMA(',', '.');

  /** A longer text is no number that a column can hold. */
  private static final int MAX_LENGTH = 400;

  private final char mark;
  private final Pattern number;

  DecimalMark(char mark, char thousands) {
    this.mark = mark;
    this.number =
        Pattern.compile(
            "[-+]?(?=[%1$s]?\\d)(?:\\d*|[1-9]\\d{0,2}([%2$s '\u00a0\u202f])\\d{3}(?:\\1\\d{3})*)(?:[%1$s]\\d+)?(?:[eE][-+]?\\d{1,3})?"
                .formatted(mark, thousands));
  }

  /** The number as Java reads it, with the same digits, or null if the text is none. */
  public @Nullable String read(String written) {
    if (isDigits(written)) {
      return written;
    } else if (written.length() > MAX_LENGTH) {
      return null;
    }
    String text = inAscii(written);
    if (!number.matcher(text).matches()) {
      return null;
    }
    StringBuilder plain = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == mark) {
        plain.append('.');
      } else if (c == '-' || Character.isLetterOrDigit(c)) {
        plain.append(c);
      }
    }
    return plain.toString();
  }

  /**
   * Without the typographic minus of Nordic spreadsheets, and East Asia's full-width digits and
   * marks.
   */
  static String inAscii(String text) {
    char[] characters = text.replace('\u2212', '-').toCharArray();
    for (int i = 0; i < characters.length; i++) {
      if (characters[i] >= '\uFF0B' && characters[i] <= '\uFF19') {
        characters[i] = (char) (characters[i] - '\uFF10' + '0');
      }
    }
    return new String(characters);
  }

  private static boolean isDigits(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return false;
      }
    }
    return !text.isEmpty() && text.length() <= MAX_LENGTH;
  }
}
