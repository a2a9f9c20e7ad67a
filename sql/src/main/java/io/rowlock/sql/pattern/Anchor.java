package io.rowlock.sql.pattern;

import java.util.function.IntPredicate;

/** A condition on a place between two characters. */
@FunctionalInterface
interface Anchor {
  Anchor TEXT_START = (text, at) -> at == 0;
  Anchor TEXT_END = (text, at) -> at == text.length();

  boolean holds(String text, int at);

  static Anchor lineStart(IntPredicate endsLine) {
    return (text, at) ->
        at == 0
            || (at < text.length()
                && endsLine.test(text.charAt(at - 1))
                && !splitsEnding(text, at));
  }

  static Anchor lineEnd(IntPredicate endsLine) {
    return (text, at) ->
        at == text.length()
            || (endsLine.test(text.charAt(at)) && !(endsLine.test('\r') && splitsEnding(text, at)));
  }

  /** The end, or before a line ending that closes the text. */
  static Anchor lastLineEnd(IntPredicate endsLine) {
    Anchor lineEnd = lineEnd(endsLine);
    return (text, at) ->
        at + (splitsEnding(text, at + 1) ? 2 : 1) >= text.length() && lineEnd.holds(text, at);
  }

  static Anchor wordBoundary(IntPredicate inWord, boolean wanted) {
    return (text, at) -> {
      boolean before = at > 0 && inWord.test(text.codePointBefore(at));
      boolean after = at < text.length() && inWord.test(text.codePointAt(at));
      return (before != after) == wanted;
    };
  }

  private static boolean splitsEnding(String text, int at) {
    return text.startsWith("\r\n", at - 1);
  }
}
