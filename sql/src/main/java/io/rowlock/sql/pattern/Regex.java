package io.rowlock.sql.pattern;

import io.rowlock.sql.error.QueryException;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.function.LongConsumer;

/** A compiled regular expression in ICU's syntax, which is MySQL's. Any thread may use it. */
public final class Regex {
  /** The most characters in a pattern, and the most steps once its repeats are written out. */
  static final int MAX_LENGTH = 4000;

  static final int MAX_PROGRAM = 4 * MAX_LENGTH;
  static final int MAX_NESTING = 100;

  /** How a pattern is read. */
  public enum Flag {
    IGNORE_CASE,
    /** The anchors {@code ^} and {@code $} match at each line. */
    MULTILINE,
    /** A dot matches the end of a line too. */
    DOT_ALL,
    /** Only a line feed ends a line. */
    UNIX_LINES,
    /** White space and comments in the pattern mean nothing. */
    COMMENTS,
    /** A repeat takes as little as it can, unless a question mark follows it. */
    UNGREEDY,
    /** A bracket inside brackets stands for itself. */
    FLAT_CLASSES,
    /** As in JSON Schema, named classes hold only ASCII, and {@code $} is the very end. */
    ASCII
  }

  private final RegexProgram program;
  private final Map<String, Integer> groupNames;

  private Regex(String source, Set<Flag> flags) {
    RegexParser parser = new RegexParser(source, flags);
    RegexNode root = parser.parse();
    program = new RegexProgram(root, parser.groupCount(), parser.hasBackReferences());
    groupNames = parser.groupNames();
  }

  public static Regex compile(String source, Set<Flag> flags) {
    if (source.length() > MAX_LENGTH) {
      throw PatternError.TOO_BIG.error();
    }
    try {
      return new Regex(source, flags);
    } catch (QueryException invalid) {
      if (invalid.code() == PatternError.TOO_BIG || flags.contains(Flag.FLAT_CLASSES)) {
        throw invalid;
      }
      // Stored definitions may have classes such as [[], which ICU would refuse.
      Set<Flag> flat = EnumSet.of(Flag.FLAT_CLASSES);
      flat.addAll(flags);
      return new Regex(source, flat);
    }
  }

  /**
   * Both consumers may throw.
   *
   * @param work is told of work as it is done
   * @param memory is told how many bytes the matcher is about to hold
   */
  public RegexMatcher matcher(String text, LongConsumer work, LongConsumer memory) {
    return new RegexMatcher(program, groupNames, text, work, memory);
  }
}
