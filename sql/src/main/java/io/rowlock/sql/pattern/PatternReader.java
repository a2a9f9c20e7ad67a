package io.rowlock.sql.pattern;

import com.ibm.icu.text.UnicodeSet;
import io.rowlock.sql.pattern.Regex.Flag;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A place in a regular expression, and the reading of its characters, escapes and classes. */
final class PatternReader {
  private static final Pattern POSIX_CLASS = Pattern.compile("\\[:([^:\\]]+):]");
  private static final Pattern PROPERTY = Pattern.compile("\\\\([pP])(?:\\{([^}]*)}|(\\w))");
  private static final Pattern HEXADECIMAL =
      Pattern.compile(
          "x\\{(\\p{XDigit}{1,7})}|x(\\p{XDigit}{1,2})|u(\\p{XDigit}{4})|U0(\\p{XDigit}{7})");
  private static final Pattern OCTAL = Pattern.compile("0[0-7]{0,3}|[1-7][0-7]{1,2}");

  private final String source;
  private int at;

  PatternReader(String source) {
    this.source = source;
  }

  boolean atEnd() {
    return at == source.length();
  }

  boolean isAt(String token) {
    return source.startsWith(token, at);
  }

  boolean accept(String token) {
    boolean found = isAt(token);
    at += found ? token.length() : 0;
    return found;
  }

  @Nullable MatchResult accept(Pattern token) {
    Matcher matcher = token.matcher(source).region(at, source.length());
    if (!matcher.lookingAt()) {
      return null;
    }
    at = matcher.end();
    return matcher;
  }

  void unread(int length) {
    at -= length;
  }

  /** The next character as it stands. */
  int plain() {
    int c = source.codePointAt(at);
    at += Character.charCount(c);
    return c;
  }

  /** The next character, or the one that an escape stands for. */
  int character() {
    if (!accept("\\")) {
      return plain();
    }
    if (atEnd()) {
      throw PatternError.BAD_ESCAPE.error();
    }
    MatchResult digits = accept(HEXADECIMAL);
    if (digits != null) {
      int c = Integer.parseInt(digits.group().replaceAll("[xuU{}]", ""), 16);
      if (!Character.isValidCodePoint(c)) {
        throw PatternError.BAD_ESCAPE.error();
      }
      return c;
    }
    digits = accept(OCTAL);
    if (digits != null) {
      return Integer.parseInt(digits.group(), 8);
    }
    int c = plain();
    if (c == 'c' && !atEnd()) {
      return plain() & 0x1F;
    }
    if ("xuUNXGpPk".indexOf(c) >= 0) {
      throw PatternError.BAD_ESCAPE.error();
    }
    int control = "aefnrt".indexOf(c);
    return control < 0 ? c : "\007\033\f\n\r\t".charAt(control);
  }

  /** A test for the class that stands here, in brackets or by its name; null if none does. */
  @Nullable IntPredicate characterClass(Set<Flag> flags) {
    boolean ignoresCase = flags.contains(Flag.IGNORE_CASE);
    int start = at;
    UnicodeSet members = isAt("[") && flags.contains(Flag.FLAT_CLASSES) ? null : namedClass(flags);
    boolean negated;
    if (members != null) {
      negated = source.startsWith("[:^", start) || Character.isUpperCase(source.charAt(start + 1));
      members = negated ? members.complement() : members;
    } else if (accept("[")) {
      negated = accept("^");
      members = members(flags, 1);
    } else {
      return null;
    }
    // Negation comes last, so that [^a] does not match A by way of another case of it.
    IntPredicate test = CharacterClasses.test(members, ignoresCase);
    return negated ? test.negate() : test;
  }

  private @Nullable UnicodeSet namedClass(Set<Flag> flags) {
    boolean ascii = flags.contains(Flag.ASCII);
    MatchResult name = isAt("[:") ? accept(POSIX_CLASS) : null;
    if (name != null) {
      return CharacterClasses.named(name.group(1), ascii);
    }
    if (!isAt("\\") || at + 1 == source.length()) {
      return null;
    }
    name = accept(PROPERTY);
    if (name != null) {
      UnicodeSet set = CharacterClasses.named(name.group(name.group(2) != null ? 2 : 3), false);
      return name.group(1).equals("P") ? set.complement() : set;
    }
    UnicodeSet escaped = CharacterClasses.escaped(source.charAt(at + 1), ascii);
    at += escaped == null ? 0 : 2;
    return escaped;
  }

  /** Reads up to and past the closing bracket. */
  private UnicodeSet members(Set<Flag> flags, int depth) {
    if (depth > Regex.MAX_NESTING) {
      throw PatternError.TOO_BIG.error();
    }
    UnicodeSet set = union(flags, depth);
    while (!accept("]")) {
      boolean intersects = isAt("&&");
      at += 2;
      UnicodeSet other = union(flags, depth);
      set = intersects ? set.retainAll(other) : set.removeAll(other);
    }
    return set;
  }

  private UnicodeSet union(Set<Flag> flags, int depth) {
    boolean nests = !flags.contains(Flag.FLAT_CLASSES);
    UnicodeSet set = new UnicodeSet();
    do {
      if (atEnd()) {
        throw PatternError.UNCLOSED_BRACKET.error();
      }
      UnicodeSet named = namedClass(flags);
      if (named != null) {
        set.addAll(named);
      } else if (nests && accept("[")) {
        set.addAll(
            accept("^") ? members(flags, depth + 1).complement() : members(flags, depth + 1));
      } else {
        addRange(set, nests);
      }
    } while (!isAt("]") && !(nests && (isAt("&&") || isAt("--"))));
    return set;
  }

  private void addRange(UnicodeSet set, boolean nests) {
    int low = character();
    int high = low;
    if (!isAt("-]") && !(nests && isAt("--")) && at + 1 < source.length() && accept("-")) {
      high = character();
    }
    if (high < low) {
      throw PatternError.BAD_RANGE.error();
    }
    set.add(low, high);
  }
}
