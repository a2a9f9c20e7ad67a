package io.rowlock.sql.function.text;

import io.rowlock.sql.function.call.Registry;

/**
 * A code for how a word sounds in English. As in MySQL, it has any length, and vowels part nothing.
 */
public final class Soundex {
  /** The digit of each letter from A to Z. */
  private static final String DIGITS = "01230120022455012623010202";

  private static final int MIN_LENGTH = 4;

  private Soundex() {}

  public static void register(Registry registry) {
    registry.add(
        "soundex",
        1,
        1,
        args ->
            args.string(
                args.derive(0, 1),
                Math.max(MIN_LENGTH, args.length(0)),
                in -> in.string(of(in.chars(0)))));
  }

  private static String of(String text) {
    int start = 0;
    while (start < text.length() && digit(text.charAt(start)) == 0 && text.charAt(start) < 'À') {
      start++;
    }
    if (start == text.length()) {
      return "";
    }
    int first = text.codePointAt(start);
    StringBuilder digits = new StringBuilder();
    char last = digit(text.charAt(start));
    for (int i = start + 1; i < text.length(); i++) {
      char digit = digit(text.charAt(i));
      if (digit > '0' && digit != last) {
        digits.append(digit);
        last = digit;
      }
    }
    return Character.toString(first < 0x80 ? Character.toUpperCase(first) : first)
        + digits
        + "0".repeat(Math.max(0, MIN_LENGTH - 1 - digits.length()));
  }

  /** Zero for what is no English letter. */
  private static char digit(char c) {
    return c < 0x80 && Character.isLetter(c) ? DIGITS.charAt(Character.toUpperCase(c) - 'A') : 0;
  }
}
