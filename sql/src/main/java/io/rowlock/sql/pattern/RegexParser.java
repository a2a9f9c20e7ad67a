package io.rowlock.sql.pattern;

import io.rowlock.sql.pattern.Regex.Flag;
import io.rowlock.sql.pattern.RegexProgram.Op;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the structure of one regular expression. */
final class RegexParser {
  private static final Pattern REPEAT = Pattern.compile("[*+?]|\\{(\\d{1,8})(,(\\d{0,8}))?}");
  private static final Pattern GROUP_NAME = Pattern.compile("\\?P?<(\\w+)>");
  private static final Pattern OPTIONS = Pattern.compile("\\?([imsdxUu]*)(?:-([imsdxUu]*))?([:)])");
  private static final Pattern REFERENCE = Pattern.compile("\\\\(?:([1-9]\\d?)|k<(\\w+)>)");
  private static final Pattern COMMENT = Pattern.compile("\\(\\?#[^)]*\\)");
  private static final Pattern BLANK = Pattern.compile("\\s+|#.*");
  private static final Map<String, Op> ISOLATED =
      Map.of(
          "?>",
          Op.ATOMIC,
          "?=",
          Op.AHEAD,
          "?!",
          Op.NOT_AHEAD,
          "?<=",
          Op.BEHIND,
          "?<!",
          Op.NOT_BEHIND);
  private static final Map<Character, Flag> OPTION_LETTERS =
      Map.of(
          'i', Flag.IGNORE_CASE,
          'm', Flag.MULTILINE,
          's', Flag.DOT_ALL,
          'd', Flag.UNIX_LINES,
          'x', Flag.COMMENTS,
          'U', Flag.UNGREEDY);

  private final PatternReader in;
  private final Map<String, Integer> groupNames = new HashMap<>();
  private EnumSet<Flag> flags = EnumSet.noneOf(Flag.class);
  private int groupCount;
  private int highestReference;

  RegexParser(String source, Set<Flag> flags) {
    this.in = new PatternReader(source);
    this.flags.addAll(flags);
  }

  RegexNode parse() {
    RegexNode root = alternatives(0);
    if (!in.atEnd()) {
      throw PatternError.MISMATCHED_PARENTHESIS.error();
    }
    if (highestReference > groupCount) {
      throw PatternError.BAD_BACK_REFERENCE.error();
    }
    return root;
  }

  int groupCount() {
    return groupCount;
  }

  Map<String, Integer> groupNames() {
    return Map.copyOf(groupNames);
  }

  boolean hasBackReferences() {
    return highestReference > 0;
  }

  private RegexNode alternatives(int depth) {
    if (depth > Regex.MAX_NESTING) {
      throw PatternError.TOO_BIG.error();
    }
    List<RegexNode> parts = new ArrayList<>();
    do {
      parts.add(series(depth));
    } while (in.accept("|"));
    return parts.size() == 1 ? parts.get(0) : new RegexNode.Either(parts);
  }

  private RegexNode series(int depth) {
    List<RegexNode> parts = new ArrayList<>();
    boolean repeatable = false;
    while (!in.atEnd() && !in.isAt("|") && !in.isAt(")")) {
      if (in.accept(COMMENT) != null || (has(Flag.COMMENTS) && in.accept(BLANK) != null)) {
        continue;
      }
      MatchResult repeat = in.accept(REPEAT);
      if (repeat == null) {
        addAtom(parts, depth);
      } else if (repeatable) {
        parts.add(repeated(parts.remove(parts.size() - 1), repeat));
      } else {
        throw PatternError.SYNTAX.error("there is nothing for " + repeat.group() + " to repeat");
      }
      repeatable = repeat == null && !parts.isEmpty();
    }
    return parts.size() == 1 ? parts.get(0) : new RegexNode.Series(parts);
  }

  private RegexNode repeated(RegexNode body, MatchResult repeat) {
    int min = repeat.group().equals("+") ? 1 : 0;
    int max = repeat.group().equals("?") ? 1 : RegexNode.UNBOUNDED;
    if (repeat.group(1) != null) {
      min = Integer.parseInt(repeat.group(1));
      String upper = repeat.group(repeat.group(2) == null ? 1 : 3);
      max = upper.isEmpty() ? max : Integer.parseInt(upper);
    }
    if (max < min) {
      throw PatternError.MAXIMUM_BELOW_MINIMUM.error();
    }
    if (in.accept("+")) {
      return new RegexNode.Isolated(Op.ATOMIC, new RegexNode.Repetition(body, min, max, true));
    }
    return new RegexNode.Repetition(body, min, max, in.accept("?") == has(Flag.UNGREEDY));
  }

  private void addAtom(List<RegexNode> parts, int depth) {
    if (in.accept("\\Q")) {
      while (!in.atEnd() && !in.accept("\\E")) {
        parts.add(literal(in.plain()));
      }
      return;
    }
    RegexNode atom = in.accept("(") ? group(depth + 1) : simpleAtom();
    if (atom != null) {
      parts.add(atom);
    }
  }

  private RegexNode simpleAtom() {
    IntPredicate endsLine = has(Flag.UNIX_LINES) ? c -> c == '\n' : CharacterClasses::endsLine;
    Anchor anchor = anchor(endsLine);
    if (anchor != null) {
      return new RegexNode.At(anchor);
    }
    if (in.accept(".")) {
      return new RegexNode.Single(has(Flag.DOT_ALL) ? c -> true : endsLine.negate());
    }
    if (in.accept("\\R")) {
      RegexNode pair = new RegexNode.Series(List.of(literal('\r'), literal('\n')));
      RegexNode single = new RegexNode.Single(CharacterClasses::endsLine);
      return new RegexNode.Isolated(Op.ATOMIC, new RegexNode.Either(List.of(pair, single)));
    }
    RegexNode reference = backReference();
    if (reference != null) {
      return reference;
    }
    IntPredicate members = in.characterClass(flags);
    return members != null ? new RegexNode.Single(members) : literal(in.character());
  }

  private @Nullable Anchor anchor(IntPredicate endsLine) {
    if (in.accept("^")) {
      return has(Flag.MULTILINE) ? Anchor.lineStart(endsLine) : Anchor.TEXT_START;
    }
    if (in.accept("$")) {
      return has(Flag.MULTILINE)
          ? Anchor.lineEnd(endsLine)
          : has(Flag.ASCII) ? Anchor.TEXT_END : Anchor.lastLineEnd(endsLine);
    }
    boolean boundary = in.accept("\\b");
    if (boundary || in.accept("\\B")) {
      return Anchor.wordBoundary(
          CharacterClasses.named("word", has(Flag.ASCII))::contains, boundary);
    }
    if (in.accept("\\Z")) {
      return Anchor.lastLineEnd(endsLine);
    }
    return in.accept("\\A") ? Anchor.TEXT_START : in.accept("\\z") ? Anchor.TEXT_END : null;
  }

  private @Nullable RegexNode backReference() {
    MatchResult reference = in.accept(REFERENCE);
    if (reference == null) {
      return null;
    }
    Integer group =
        reference.group(1) == null
            ? groupNames.get(reference.group(2))
            : Integer.valueOf(reference.group(1));
    if (group == null) {
      throw PatternError.BAD_BACK_REFERENCE.error();
    }
    if (group > Math.max(9, groupCount)) {
      if (group / 10 > groupCount) {
        in.unread(reference.group().length());
        return null; // It is a character's octal number.
      }
      in.unread(1);
      group /= 10;
    }
    highestReference = Math.max(highestReference, group);
    return new RegexNode.BackReference(group, has(Flag.IGNORE_CASE));
  }

  /** Null for brackets that only set options, which then last to the end of the enclosing group. */
  private @Nullable RegexNode group(int depth) {
    EnumSet<Flag> outer = flags.clone();
    for (Map.Entry<String, Op> kind : ISOLATED.entrySet()) {
      if (in.accept(kind.getKey())) {
        return new RegexNode.Isolated(kind.getValue(), body(depth, outer));
      }
    }
    MatchResult options = in.accept(OPTIONS);
    if (options != null) {
      flags.addAll(flagsOf(options.group(1)));
      flags.removeAll(flagsOf(options.group(2) == null ? "" : options.group(2)));
      return options.group(3).equals(":") ? body(depth, outer) : null;
    }
    int number = ++groupCount;
    MatchResult name = in.accept(GROUP_NAME);
    if (name != null && groupNames.put(name.group(1), number) != null) {
      throw PatternError.SYNTAX.error("two groups are named " + name.group(1));
    }
    return new RegexNode.Capture(number, body(depth, outer));
  }

  private RegexNode body(int depth, EnumSet<Flag> outer) {
    RegexNode body = alternatives(depth);
    if (!in.accept(")")) {
      throw PatternError.MISMATCHED_PARENTHESIS.error();
    }
    flags = outer;
    return body;
  }

  private static List<Flag> flagsOf(String letters) {
    return OPTION_LETTERS.entrySet().stream()
        .filter(option -> letters.indexOf(option.getKey()) >= 0)
        .map(Map.Entry::getValue)
        .toList();
  }

  private RegexNode literal(int wanted) {
    int folded = CharacterClasses.fold(wanted);
    return new RegexNode.Single(
        has(Flag.IGNORE_CASE) ? c -> CharacterClasses.fold(c) == folded : c -> c == wanted);
  }

  private boolean has(Flag flag) {
    return flags.contains(flag);
  }
}
