package io.rowlock.tools.notation;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** How one file writes its numbers and dates. */
public record FileNotation(DecimalMark mark, DateOrder order) {
  /** That of JSON, and of an export. */
  public static final FileNotation PLAIN = new FileNotation(DecimalMark.POINT, DateOrder.DMY);

  /** A number with a currency or a unit. */
  static final Pattern AMOUNT =
      Pattern.compile("-?\\p{Sc} ?-?\\d[\\d.,]*|-?\\d[\\d.,]*(?: ?[\\p{Sc}%]| \\p{L}{1,3})");

  /** That, or an accountant's negative number, which may as well be a footnote or a grade. */
  private static final Pattern DRESSED_NUMBER =
      Pattern.compile(AMOUNT.pattern() + "|\\(\\p{Sc}?\\d[\\d.,]*\\)|\\d[\\d.,]*-");

  /** 1 for true and 0 for false, in any case, or null for any other text. */
  public static @Nullable String truth(String text) {
    return text.equalsIgnoreCase("true") ? "1" : text.equalsIgnoreCase("false") ? "0" : null;
  }

  /**
   * The end of a message about a cell that is no number or date: what would make it one, if known.
   */
  public static String adviceOn(String cell) {
    if (cell.startsWith("#") || cell.codePoints().noneMatch(Character::isDigit)) {
      return "; if it means no value, name it with --null";
    }
    return DRESSED_NUMBER.matcher(cell).matches()
        ? "; to import numbers, save the column with no currency or unit, and with a minus sign in front of negative ones"
        : "";
  }
}
