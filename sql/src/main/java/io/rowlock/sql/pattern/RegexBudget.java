package io.rowlock.sql.pattern;

import io.rowlock.sql.error.GeneralError;

/**
 * Refuses patterns that RE2/J would not survive compiling. It writes counted repeats out in full
 * and recurses over the result, so {@code ((a{999}){999}){999}} would take the heap. Syntax errors
 * are left for RE2/J to find.
 */
final class RegexBudget {
  /** The most characters in a pattern, and the most parts once its repeats are written out. */
  static final int MAX_SIZE = 4000;

  static final int MAX_NESTING = 100;

  /** RE2/J never finishes folding the case of these Cyrillic variants, which its tables predate. */
  private static final int FIRST_UNFOLDABLE = 0x1C80;

  private static final int LAST_UNFOLDABLE = 0x1C88;

  private final String source;
  private final boolean mayFoldCase;
  private int at;

  private RegexBudget(String source, boolean mayFoldCase) {
    this.source = source;
    this.mayFoldCase = mayFoldCase;
  }

  static void check(String source, boolean ignoresCase) {
    limit(source.length(), MAX_SIZE);
    new RegexBudget(source, ignoresCase || source.matches("(?s).*\\(\\?[a-zA-Z]{0,4000}i.*"))
        .group(0);
  }

  private long group(int depth) {
    limit(depth, MAX_NESTING);
    long size = 0;
    long last = 0;
    while (at < source.length()) {
      if (accept(")")) {
        if (depth == 0) {
          throw PatternError.MISMATCHED_PARENTHESIS.error();
        }
        break;
      }
      int count = repeatCount();
      if (count > 0) {
        size += last * (count - 1) + 1;
        last = last * count + 1;
      } else {
        long atom = atom(depth);
        size += atom;
        last = atom == 0 ? last : atom;
      }
      limit(size, MAX_SIZE);
    }
    return size;
  }

  /** How many copies the repeat operator here makes, or 0 if there is none. */
  private int repeatCount() {
    if (accept("*") || accept("+") || accept("?")) {
      return 1;
    }
    int close = source.startsWith("{", at) ? source.indexOf('}', at) : -1;
    if (close < 0 || !source.substring(at + 1, close).matches("\\d{1,4}(,\\d{0,4})?")) {
      return 0;
    }
    String[] bounds = source.substring(at + 1, close).split(",", 0);
    at = close + 1;
    return Math.max(1, Integer.parseInt(bounds[bounds.length - 1]));
  }

  /** The size of what stands here; 0 if it is nothing that a repeat could apply to. */
  private long atom(int depth) {
    int start = at;
    if (accept("(")) {
      long size = group(depth + 1) + 2;
      return source.substring(start, at).matches("\\(\\?[a-zA-Z-]*\\)") ? 0 : size;
    }
    if (accept("\\Q")) {
      while (at < source.length() && !accept("\\E")) {
        int c = source.charAt(at++);
        checkFolding(c, c);
      }
      return Math.max(0, at - start - 4);
    }
    if (accept("[")) {
      characterClass();
    } else {
      int c = character();
      checkFolding(c, c);
    }
    return 1;
  }

  private void characterClass() {
    accept("^");
    do {
      int named = source.startsWith("[:", at) ? source.indexOf(":]", at) : -1;
      if (named >= 0) {
        at = named + 2;
      } else {
        int low = character();
        checkFolding(low, low);
        if (!source.startsWith("-]", at) && low >= 0 && accept("-")) {
          checkFolding(low, character());
        }
      }
    } while (at < source.length() && !accept("]"));
  }

  /** The code point here; some small one for a short escape, and -1 for a class such as \d. */
  private int character() {
    int close = source.startsWith("\\x{", at) ? source.indexOf('}', at) : -1;
    if (close >= 0 && source.substring(at + 3, close).matches("0*\\p{XDigit}{1,6}")) {
      int c = Integer.parseInt(source, at + 3, close, 16);
      at = close + 1;
      return c;
    }
    boolean escaped = accept("\\");
    if (at == source.length()) {
      return -1;
    }
    int c = source.codePointAt(at);
    at += Character.charCount(c);
    return escaped && "dDsSwWpP".indexOf(c) >= 0 ? -1 : c;
  }

  private void checkFolding(int low, int high) {
    if (mayFoldCase && low <= LAST_UNFOLDABLE && high >= FIRST_UNFOLDABLE) {
      throw GeneralError.NOT_SUPPORTED.error(
          "U+1C80 to U+1C88 in a regular expression that ignores case");
    }
  }

  private boolean accept(String token) {
    boolean found = source.startsWith(token, at);
    at += found ? token.length() : 0;
    return found;
  }

  private static void limit(long amount, int max) {
    if (amount > max) {
      throw PatternError.TOO_BIG.error();
    }
  }
}
