package io.rowlock.sql.function.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import io.rowlock.sql.convert.Derivation;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.function.call.Arguments;
import io.rowlock.sql.function.call.FunctionError;
import io.rowlock.sql.function.call.Operands;
import io.rowlock.sql.function.call.Registry;
import io.rowlock.sql.pattern.LikePattern;
import io.rowlock.sql.pattern.PatternError;
import io.rowlock.sql.pattern.Regex;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.util.Objects;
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
                    find(in, matcher, 2, 1) ? in.string(matcher.group()) : Value.NULL));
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
      Arguments args, int optionsIndex, SqlType type, BiFunction<Operands, Matcher, Value> body) {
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
              return body.apply(in, regex.matcher(in.chars(0), in.env()::checkpoint));
            })
        .under(derivation);
  }

  private static Regex compile(String pattern, String options, Collation collation) {
    if (pattern.isEmpty()) {
      throw PatternError.ILLEGAL_ARGUMENT.error();
    }
    int flags = collation.ignoresCase() ? Pattern.CASE_INSENSITIVE : 0;
    for (int i = 0; i < options.length(); i++) {
      flags =
          switch (options.charAt(i)) {
            case 'c' -> flags & ~Pattern.CASE_INSENSITIVE;
            case 'i' -> flags | Pattern.CASE_INSENSITIVE;
            case 'm' -> flags | Pattern.MULTILINE;
            case 'n' -> flags | Pattern.DOTALL;
            case 'u' -> flags; // Only \n ends a line in any case.
            default -> throw FunctionError.WRONG_ARGUMENTS.error("regexp_like");
          };
    }
    return Regex.compile(pattern, flags);
  }

  /** Finds the match that the arguments for position and occurrence, from the index on, ask for. */
  private static boolean find(
      Operands in, Matcher matcher, int positionIndex, long defaultOccurrence) {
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

  private static Value position(Operands in, Matcher matcher) {
    long end = in.integer(4, 0);
    if (end != 0 && end != 1) {
      throw FunctionError.WRONG_ARGUMENTS.error("regexp_instr: return_option must be 1 or 0");
    }
    return Value.of(
        find(in, matcher, 2, 1)
            ? in.chars(0).codePointCount(0, end == 1 ? matcher.end() : matcher.start()) + 1
            : 0);
  }

  private static Value replace(Operands in, Matcher matcher) {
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

  /** Appends the replacement, in which $n is a group and a backslash quotes what follows. */
  private static void expand(
      String replacement, Matcher matcher, StringBuilder result, Operands in) {
    in.env().charge(replacement.length());
    int at = 0;
    while (at < replacement.length()) {
      char c = replacement.charAt(at++);
      if (c == '$') {
        int group = at < replacement.length() ? replacement.charAt(at++) - '0' : -1;
        if (group < 0 || group > Math.min(9, matcher.groupCount())) {
          throw PatternError.INDEX_OUT_OF_BOUNDS.error();
        }
        result.append(Objects.requireNonNullElse(matcher.group(group), ""));
      } else {
        result.append(c == '\\' && at < replacement.length() ? replacement.charAt(at++) : c);
      }
      in.checkLength(result.length());
    }
  }
}
