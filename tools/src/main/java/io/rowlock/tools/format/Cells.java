package io.rowlock.tools.format;

import java.util.regex.Pattern;

/** What the cells of CSV and TSV mean, for both the writer and the reader. */
public final class Cells {
  /** NULL, unless it is in quotes. So is an empty cell. */
  public static final String NULL = "\\N";

  /** What a spreadsheet would compute, after any number of the apostrophes that prevent that. */
  private static final Pattern FORMULA =
      Pattern.compile("'*+(?:[\t\r\n]|\\s*+[-=+@\uFF0D\uFF1D\uFF0B\uFF20])");

  private static final Pattern TOTAL =
      Pattern.compile("(?i)(?:(?:grand )?totals?|sum|summe|gesamt):?");

  private Cells() {}

  /** Puts an apostrophe before a formula, so that a spreadsheet keeps it as text. */
  public static String guard(String text) {
    return FORMULA.matcher(text).lookingAt() ? "'" + text : text;
  }

  /** Whether {@link #guard} could have put this cell's first character there. */
  public static boolean isGuarded(String cell) {
    return cell.startsWith("'") && FORMULA.matcher(cell).lookingAt();
  }

  /** Whether a row that starts with this, without quotes, may be a sum of the rows above. */
  public static boolean isTotalLabel(String cell) {
    return TOTAL.matcher(cell).matches();
  }

  /** Whether the character is dropped at the edges of a cell without quotes. */
  public static boolean isPadding(char c) {
    return c == ' ' || c == '\t' || c == '\u00a0';
  }

  /** Whether the text would be read as something else without quotes. */
  static boolean needsQuotes(String text, char delimiter) {
    return text.isEmpty()
        || isPadding(text.charAt(0))
        || isPadding(text.charAt(text.length() - 1))
        || text.chars().anyMatch(c -> c == delimiter || c == '"' || c == '\n' || c == '\r')
        || text.equals(NULL)
        || isTotalLabel(text);
  }
}
