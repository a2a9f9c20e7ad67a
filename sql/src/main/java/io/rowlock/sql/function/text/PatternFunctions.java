package io.rowlock.sql.function.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.rowlock.sql.convert.Derivation;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.function.call.Arguments;
import io.rowlock.sql.function.call.FunctionError;
import io.rowlock.sql.function.call.Operands;
import io.rowlock.sql.function.call.Registry;
import io.rowlock.sql.pattern.LikePattern;
import io.rowlock.sql.pattern.PatternError;
import io.rowlock.sql.pattern.Regex;
import io.rowlock.sql.pattern.RegexMatcher;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.Numbers;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** LIKE and the regular expression functions. A constant pattern is compiled once. */
public final class PatternFunctions {
  private PatternFunctions() {}

  public static void register(Registry registry) {
    registry.add("like", 2, 3, PatternFunctions::like);
    registry.add(
        "regexp, regexp_like",
        2,
        3,
        args -> regex(args, 2, SqlType.BOOLEAN, (in, matcher) -> Value.of(matcher.find())));
    registry.add(
        "regexp_instr", 2, 6, args -> regex(args, 5, SqlType.BIGINT, PatternFunctions::position));
    registry.add(
        "regexp_substr",
        2,
        5,
        args ->
            regex(
                args,
                4,
                string(args, args.length(0)),
                (in, matcher) ->
                    find(in, matcher, 2, 1) ? in.string(matcher.group(0)) : Value.NULL));
    registry.add(
        "regexp_replace",
        3,
        6,
        args -> regex(args, 5, string(args, Value.MAX_BYTES), PatternFunctions::replace));
  }

  private static SqlType string(Arguments args, long length) {
    return SqlType.string(length, args.derive(0, 2).collation());
  }

  private static Expr like(Arguments args) {
    Derivation derivation = args.derive(0, 2);
    int escape = escape(args.size() > 2 ? args.word(2) : "\\");
    String constant = constantPattern(args, derivation);
    LikePattern compiled =
        constant == null ? null : LikePattern.compile(constant, escape, derivation.collation());
    return args.total(
            SqlType.BOOLEAN,
            in -> {
              LikePattern pattern =
                  compiled != null
                      ? compiled
                      : LikePattern.compile(in.chars(1), escape, in.collation());
              return Value.of(pattern.matches(in.chars(0), in.env()::checkpoint));
            })
        .under(derivation);
  }

  /** The character that an ESCAPE clause gives. */
  public static int escape(String clause) {
    if (StringFunctions.count(clause) > 1) {
      throw FunctionError.WRONG_ARGUMENTS.error("ESCAPE");
    }
    return clause.isEmpty() ? LikePattern.NO_ESCAPE : clause.codePointAt(0);
  }

  private static @Nullable String constantPattern(Arguments args, Derivation derivation) {
    if (!(args.constant(1) instanceof Value.Text pattern)) {
      return null;
    }
    return derivation.collation().equals(Collation.BINARY)
        ? new String(pattern.bytes(), ISO_8859_1)
        : pattern.text();
  }

  private static Expr regex(
      Arguments args,
      int optionsIndex,
      SqlType type,
      BiFunction<Operands, RegexMatcher, Value> body) {
    Derivation derivation = args.derive(0, 2);
    boolean hasOptions = optionsIndex < args.size();
    Value options = hasOptions ? args.constant(optionsIndex) : Value.of("");
    String constant = constantPattern(args, derivation);
    Regex compiled =
        constant == null || options == null
            ? null
            : compile(constant, options.text(), derivation.collation());
    return args.partial(
            type,
            in -> {
              Regex regex = compiled;
              if (regex == null) {
                in.env().checkpoint(in.chars(1).length());
                regex =
                    compile(in.chars(1), hasOptions ? in.text(optionsIndex) : "", in.collation());
              }
              return body.apply(
                  in, regex.matcher(in.chars(0), in.env()::checkpoint, in.env()::reserve));
            })
        .under(derivation);
  }

  private static Regex compile(String pattern, String options, Collation collation) {
    if (pattern.isEmpty()) {
      throw PatternError.ILLEGAL_ARGUMENT.error();
    }
    Set<Regex.Flag> flags = EnumSet.noneOf(Regex.Flag.class);
    for (char option : ((collation.ignoresCase() ? "i" : "") + options).toCharArray()) {
      switch (option) {
        case 'c' -> flags.remove(Regex.Flag.IGNORE_CASE);
        case 'i' -> flags.add(Regex.Flag.IGNORE_CASE);
        case 'm' -> flags.add(Regex.Flag.MULTILINE);
        case 'n' -> flags.add(Regex.Flag.DOT_ALL);
        case 'u' -> flags.add(Regex.Flag.UNIX_LINES);
        default -> throw FunctionError.WRONG_ARGUMENTS.error("regexp_like");
      }
    }
    return Regex.compile(pattern, flags);
  }

  /** Finds the match that the arguments for position and occurrence, from the index on, ask for. */
  private static boolean find(
      Operands in, RegexMatcher matcher, int positionIndex, long defaultOccurrence) {
    String text = in.chars(0);
    long position = in.integer(positionIndex, 1);
    if (position < 1 || position > StringFunctions.count(text) + 1L) {
      throw PatternError.INDEX_OUT_OF_BOUNDS.error();
    }
    boolean found = matcher.find(text.offsetByCodePoints(0, (int) position - 1));
    for (long left = in.integer(positionIndex + 1, defaultOccurrence); found && left > 1; left--) {
      found = matcher.find();
    }
    return found;
  }

  private static Value position(Operands in, RegexMatcher matcher) {
    long end = in.integer(4, 0);
    if (end != 0 && end != 1) {
      throw FunctionError.WRONG_ARGUMENTS.error("regexp_instr: return_option must be 1 or 0");
    }
    return Value.of(
        find(in, matcher, 2, 1)
            ? in.chars(0).codePointCount(0, end == 1 ? matcher.end() : matcher.start()) + 1
            : 0);
  }

  private static Value replace(Operands in, RegexMatcher matcher) {
    String text = in.chars(0);
    String replacement = in.chars(2);
    boolean all = in.integer(4, 0) == 0;
    StringBuilder result = new StringBuilder();
    int done = 0;
    for (boolean found = find(in, matcher, 3, 0); found; found = all && matcher.find()) {
      result.append(text, done, matcher.start());
      expand(replacement, matcher, result, in);
      done = matcher.end();
    }
    return in.string(result.append(text, done, text.length()).toString());
  }

  /** Where a name in braces ends, or as many digits as still number a group. */
  private static int referenceEnd(String replacement, int start, int groupCount) {
    if (replacement.startsWith("{", start)) {
      return Math.max(start, replacement.indexOf('}', start) + 1);
    }
    int end = start;
    for (int group = 0;
        end < replacement.length() && Numbers.isDigit(replacement.charAt(end));
        end++) {
      group = 10 * group + replacement.charAt(end) - '0';
      if (group > groupCount) {
        break;
      }
    }
    return end;
  }

  /**
   * Appends the replacement, in which $n or ${name} is a group and a backslash quotes what follows.
   */
  private static void expand(
      String replacement, RegexMatcher matcher, StringBuilder result, Operands in) {
    in.env().charge(replacement.length());
    int at = 0;
    while (at < replacement.length()) {
      char c = replacement.charAt(at++);
      if (c == '$') {
        int end = referenceEnd(replacement, at, matcher.groupCount());
        int group =
            end == at
                ? -1
                : replacement.charAt(at) == '{'
                    ? matcher.groupNamed(replacement.substring(at + 1, end - 1))
                    : Integer.parseInt(replacement, at, end, 10);
        if (group < 0) {
          throw PatternError.INDEX_OUT_OF_BOUNDS.error();
        }
        result.append(matcher.group(group));
        at = end;
      } else {
        result.append(c == '\\' && at < replacement.length() ? replacement.charAt(at++) : c);
      }
      in.checkLength(result.length());
    }
  }
}
