package io.rowlock.sql.function.text;

import io.rowlock.sql.convert.Comparison;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.function.call.Arguments;
import io.rowlock.sql.function.call.Operands;
import io.rowlock.sql.function.call.Registry;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.util.List;
import java.util.function.ToLongFunction;

/** Functions that look for one string in another, or compare them. */
public final class SearchFunctions {
  private SearchFunctions() {}

  public static void register(Registry registry) {
    registry.add(
        "locate, position",
        2,
        3,
        args -> number(args, in -> locate(in, in.chars(1), in.chars(0), in.integer(2, 1))));
    registry.add(
        "instr", 2, 2, args -> number(args, in -> locate(in, in.chars(0), in.chars(1), 1)));
    registry.add(
        "strcmp",
        2,
        2,
        args ->
            number(args, in -> Integer.signum(in.collation().compare(in.chars(0), in.chars(1)))));
    registry.add("find_in_set", 2, 2, args -> number(args, SearchFunctions::findInSet));
    registry.add("field", 2, Registry.MANY, SearchFunctions::field);
    registry.add(
        "replace",
        3,
        3,
        args ->
            args.string(
                args.derive(0, 3),
                Math.min(args.length(0), Value.MAX_BYTES) * Math.max(1, args.length(2)),
                SearchFunctions::replace));
    registry.add(
        "substring_index",
        3,
        3,
        args ->
            args.string(args.derive(0, 2), args.length(0), in -> in.string(substringIndex(in))));
  }

  private static Expr number(Arguments args, ToLongFunction<Operands> body) {
    return args.total(SqlType.BIGINT, in -> Value.of(body.applyAsLong(in)))
        .under(args.derive(0, 2));
  }

  private static long locate(Operands in, String text, String wanted, long from) {
    if (from < 1 || from > StringFunctions.count(text) + 1L) {
      return 0;
    }
    int start = text.offsetByCodePoints(0, (int) from - 1);
    long steps = 0;
    for (long position = from; ; position++) {
      int matched = matchedLength(text, start, wanted, in.collation());
      if (matched == wanted.length()) {
        return position;
      }
      if (start == text.length()) {
        return 0;
      }
      start += Character.charCount(text.codePointAt(start));
      steps += matched;
      if (steps >= Environment.BYTES_PER_WORK) {
        in.env().charge(steps);
        steps = 0;
      }
    }
  }

  /** How much of the wanted string stands in the text from the start on. */
  private static int matchedLength(String text, int start, String wanted, Collation collation) {
    int at = start;
    int matched = 0;
    while (at < text.length()
        && matched < wanted.length()
        && collation.sameCharacter(text.codePointAt(at), wanted.codePointAt(matched))) {
      at += Character.charCount(text.codePointAt(at));
      matched += Character.charCount(wanted.codePointAt(matched));
    }
    return matched;
  }

  /** An exact search that accounts for near misses, which can cost the product of the lengths. */
  private static int indexOf(Operands in, String text, String wanted, int from, int step) {
    for (int at = from; at >= 0 && at + wanted.length() <= text.length(); at += step) {
      if (text.charAt(at) == wanted.charAt(0)) {
        if (text.startsWith(wanted, at)) {
          return at;
        }
        in.env().charge(wanted.length());
      }
    }
    return -1;
  }

  private static long findInSet(Operands in) {
    String wanted = in.chars(0);
    String list = in.chars(1);
    int start = 0;
    for (long place = 1; !list.isEmpty() && start <= list.length(); place++) {
      int comma = list.indexOf(',', start);
      int end = comma < 0 ? list.length() : comma;
      in.env().charge(wanted.length());
      if (in.collation().compare(list.substring(start, end), wanted) == 0) {
        return place;
      }
      start = end + 1;
    }
    return 0;
  }

  private static Expr field(Arguments args) {
    List<Comparison> comparisons =
        args.list().stream()
            .map(item -> Comparison.between(args.name(), args.get(0), item))
            .toList();
    return args.nullAware(
        SqlType.BIGINT,
        false,
        in -> {
          for (int i = 1; i < in.size(); i++) {
            Comparison comparison = comparisons.get(i);
            Value wanted = comparison.convert(in.value(0), in.type(0), in.env());
            if (!wanted.isNull()
                && comparison.compare(wanted, comparison.convert(in.value(i), in.type(i), in.env()))
                    == 0) {
              return Value.of(i);
            }
          }
          return Value.of(0);
        });
  }

  private static Value replace(Operands in) {
    String text = in.chars(0);
    String wanted = in.chars(1);
    String replacement = in.chars(2);
    StringBuilder result = new StringBuilder();
    int done = 0;
    for (int at = wanted.isEmpty() ? -1 : indexOf(in, text, wanted, 0, 1);
        at >= 0;
        at = indexOf(in, text, wanted, done, 1)) {
      in.checkLength(
          (long) result.length() + text.length() - done - wanted.length() + replacement.length());
      in.env().charge(replacement.length());
      result.append(text, done, at).append(replacement);
      done = at + wanted.length();
    }
    return in.string(result.append(text, done, text.length()).toString());
  }

  private static String substringIndex(Operands in) {
    String text = in.chars(0);
    String delimiter = in.chars(1);
    long count = in.integer(2);
    if (count == 0 || delimiter.isEmpty()) {
      return "";
    }
    int step = Long.signum(count);
    int at = step > 0 ? -delimiter.length() : text.length();
    for (long found = 0; found != count; found += step) {
      at = indexOf(in, text, delimiter, at + step * delimiter.length(), step);
      if (at < 0) {
        return text;
      }
    }
    return step > 0 ? text.substring(0, at) : text.substring(at + delimiter.length());
  }
}
