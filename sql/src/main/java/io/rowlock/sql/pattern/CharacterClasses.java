package io.rowlock.sql.pattern;

import com.ibm.icu.lang.UCharacter;
import com.ibm.icu.text.UnicodeSet;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** The classes of characters that a regular expression can name. Any thread may use them. */
final class CharacterClasses {
  private static final Map<String, String> UNICODE =
      Map.of(
          "digit", "[:Nd:]",
          "space", "[:White_Space:]",
          "word", "[[:Alphabetic:][:M:][:Nd:][:Pc:]\\u200C\\u200D]",
          "horizontal", "[[:Zs:]\\u0009]",
          "vertical", "[\\u000A-\\u000D\\u0085\\u2028\\u2029]");

  /** Making a class from Unicode's tables is slow, so the first few are kept. */
  private static final Map<String, UnicodeSet> KEPT = new ConcurrentHashMap<>();

  private static final int MAX_KEPT = 256;

  private CharacterClasses() {}

  /** The class that a letter stands for after a backslash, if it does. A capital negates it. */
  static @Nullable UnicodeSet escaped(int letter, boolean ascii) {
    int index = "dswhvDSWHV".indexOf(letter);
    if (index < 0) {
      return null;
    }
    String name =
        switch (index % 5) {
          case 0 -> "digit";
          case 1 -> "space";
          case 2 -> "word";
          case 3 -> "horizontal";
          default -> "vertical";
        };
    return named((Character.isUpperCase(letter) ? "^" : "") + name, ascii);
  }

  /** A POSIX class or a Unicode property, which a caret negates. The caller may change the set. */
  static UnicodeSet named(String name, boolean ascii) {
    if (name.startsWith("^")) {
      return named(name.substring(1), ascii).complement();
    }
    UnicodeSet known = KEPT.get(name);
    if (known == null) {
      known = lookUp(name).freeze();
      if (KEPT.size() < MAX_KEPT) {
        KEPT.put(name, known);
      }
    }
    UnicodeSet set = new UnicodeSet(known);
    if (ascii && name.equals("punct")) {
      set.addAll("$+<=>^`|~");
    }
    return ascii ? set.retain(0, 0x7F) : set;
  }

  private static UnicodeSet lookUp(String name) {
    // Finding a character by its name would read all the names that there are.
    if (!name.matches("[\\w .=-]{1,80}")
        || name.toLowerCase(Locale.ROOT).matches("[ _-]*n.*a.*=.*")) {
      throw PatternError.ILLEGAL_ARGUMENT.error();
    }
    String property =
        name.replaceFirst("^Is(?=[A-Z])", "").replaceFirst("^In(?!herited|scr)(?=[A-Z])", "Block=");
    try {
      return new UnicodeSet(UNICODE.getOrDefault(name, "[:" + property + ":]"));
    } catch (IllegalArgumentException unknown) {
      throw PatternError.ILLEGAL_ARGUMENT.error();
    }
  }

  /** A test for the members of a set that nobody changes any more. */
  static IntPredicate test(UnicodeSet members, boolean ignoresCase) {
    if (!ignoresCase) {
      return members::contains;
    }
    return c ->
        members.contains(c)
            || members.contains(fold(c))
            || members.contains(UCharacter.toUpperCase(fold(c)));
  }

  /** The same for all the cases of a letter. */
  static int fold(int c) {
    return c < 0x80 ? Character.toLowerCase(c) : UCharacter.foldCase(c, true);
  }

  static boolean endsLine(int c) {
    return (c >= '\n' && c <= '\r') || c == 0x85 || c == 0x2028 || c == 0x2029;
  }
}
