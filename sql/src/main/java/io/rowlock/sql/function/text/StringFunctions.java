package io.rowlock.sql.function.text;

import io.rowlock.sql.convert.Derivation;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.function.call.Arguments;
import io.rowlock.sql.function.call.Operands;
import io.rowlock.sql.function.call.Registry;
import io.rowlock.sql.json.Utf8;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;

/** Functions that measure, cut and build strings. Positions count characters, from 1. */
public final class StringFunctions {
  private static final long UNBOUNDED = Value.MAX_BYTES;

  private StringFunctions() {}

  public static void register(Registry registry) {
    registry.add(
        "length, octet_length",
        1,
        1,
        args -> args.total(SqlType.BIGINT, in -> Value.of(in.bytes(0).length)));
    registry.add(
        "bit_length",
        1,
        1,
        args -> args.total(SqlType.BIGINT, in -> Value.of(8L * in.bytes(0).length)));
    registry.add(
        "char_length, character_length",
        1,
        1,
        args ->
            args.total(SqlType.BIGINT, in -> Value.of(count(in.chars(0))))
                .under(args.derive(0, 1)));
    registry.add(
        "concat",
        1,
        Registry.MANY,
        args ->
            args.string(args.derive(0, args.size()), args.totalLength(), in -> join(in, "", 0)));
    registry.add("concat_ws", 2, Registry.MANY, StringFunctions::concatWithSeparator);
    // Character by character, so that the length stays: ß has no capital.
    registry.add(
        "upper, ucase", 1, 1, args -> noLonger(args, in -> mapCase(in, Character::toUpperCase)));
    registry.add(
        "lower, lcase", 1, 1, args -> noLonger(args, in -> mapCase(in, Character::toLowerCase)));
    registry.add(
        "reverse",
        1,
        1,
        args -> noLonger(args, in -> new StringBuilder(in.chars(0)).reverse().toString()));
    registry.add("left", 2, 2, args -> noLonger(args, in -> slice(in.chars(0), 0, in.integer(1))));
    registry.add("right", 2, 2, args -> noLonger(args, StringFunctions::right));
    registry.add(
        "substring, substr, mid", 2, 3, args -> noLonger(args, StringFunctions::substring));
    registry.add("trim", 1, 2, args -> noLonger(args, in -> trim(in, true, true)));
    registry.add("ltrim", 1, 2, args -> noLonger(args, in -> trim(in, true, false)));
    registry.add("rtrim", 1, 2, args -> noLonger(args, in -> trim(in, false, true)));
    registry.add(
        "insert",
        4,
        4,
        args -> args.string(args.derive(0, 4), args.totalLength(), StringFunctions::insert));
    registry.add(
        "lpad", 2, 3, args -> args.string(args.derive(0, 3), bound(args, 1), in -> pad(in, true)));
    registry.add(
        "rpad", 2, 3, args -> args.string(args.derive(0, 3), bound(args, 1), in -> pad(in, false)));
    registry.add(
        "repeat",
        2,
        2,
        args ->
            args.string(
                args.derive(0, 1),
                args.length(0) * bound(args, 1),
                in -> repeat(in, in.chars(0), in.integer(1))));
    registry.add(
        "space",
        1,
        1,
        args ->
            args.string(args.derive(0, 0), bound(args, 0), in -> repeat(in, " ", in.integer(0))));
    registry.add("elt", 2, Registry.MANY, StringFunctions::element);
    registry.add("quote", 1, 1, StringFunctions::quote);
  }

  private static Expr noLonger(Arguments args, Function<Operands, String> body) {
    return args.string(args.derive(0, 1), args.length(0), in -> in.string(body.apply(in)));
  }

  /** The most that an argument which counts characters can be. */
  private static long bound(Arguments args, int index) {
    Value count = args.constant(index);
    return count instanceof Value.Int
        ? Math.max(0, Math.min(count.toLong(), UNBOUNDED))
        : UNBOUNDED;
  }

  static int count(String text) {
    return text.codePointCount(0, text.length());
  }

  /** Up to so many characters, after skipping some. */
  static String slice(String text, long skip, long length) {
    int size = count(text);
    if (length <= 0 || skip < 0 || skip >= size) {
      return "";
    }
    int start = text.offsetByCodePoints(0, (int) skip);
    return text.substring(
        start,
        length >= size - skip ? text.length() : text.offsetByCodePoints(start, (int) length));
  }

  private static Expr concatWithSeparator(Arguments args) {
    Derivation derivation = args.derive(0, args.size());
    SqlType type =
        SqlType.string(
            args.totalLength() + args.length(0) * (args.size() - 3L), derivation.collation());
    return args.nullAware(type, true, in -> in.isNull(0) ? Value.NULL : join(in, in.chars(0), 1))
        .under(derivation);
  }

  private static Value join(Operands in, String separator, int first) {
    StringJoiner joined = new StringJoiner(separator);
    for (int i = first; i < in.size(); i++) {
      if (!in.isNull(i)) {
        joined.add(in.chars(i));
        in.checkLength(joined.length());
      }
    }
    return in.string(joined.toString());
  }

  private static String mapCase(Operands in, IntUnaryOperator mapping) {
    String text = in.chars(0);
    if (in.isBinary()) {
      return text;
    }
    StringBuilder mapped = new StringBuilder(text.length());
    text.codePoints().map(mapping).forEach(mapped::appendCodePoint);
    return mapped.toString();
  }

  private static String right(Operands in) {
    String text = in.chars(0);
    long length = Math.max(0, in.integer(1));
    return slice(text, Math.max(0, count(text) - length), length);
  }

  private static String substring(Operands in) {
    String text = in.chars(0);
    long position = in.integer(1);
    return slice(
        text, position < 0 ? count(text) + position : position - 1, in.integer(2, Long.MAX_VALUE));
  }

  private static String trim(Operands in, boolean leading, boolean trailing) {
    String text = in.chars(0);
    String removed = in.size() > 1 ? in.chars(1) : " ";
    if (removed.isEmpty()) {
      return text;
    }
    int start = 0;
    int end = text.length();
    while (leading && text.startsWith(removed, start)) {
      start += removed.length();
    }
    while (trailing
        && end - removed.length() >= start
        && text.startsWith(removed, end - removed.length())) {
      end -= removed.length();
    }
    return text.substring(start, end);
  }

  private static Value insert(Operands in) {
    String text = in.chars(0);
    long position = in.integer(1);
    long length = in.integer(2);
    if (position < 1 || position > count(text)) {
      return in.string(text);
    }
    String inserted = in.chars(3);
    String rest =
        length < 0 || length > text.length()
            ? ""
            : slice(text, position - 1 + length, Long.MAX_VALUE);
    in.reserve(position - 1 + inserted.length() + rest.length());
    return in.string(slice(text, 0, position - 1) + inserted + rest);
  }

  private static Value pad(Operands in, boolean before) {
    String text = in.chars(0);
    long length = in.integer(1);
    String filler = in.size() > 2 ? in.chars(2) : " ";
    if (length < 0) {
      return Value.NULL;
    }
    long missing = length - count(text);
    if (missing <= 0) {
      return in.string(slice(text, 0, length));
    }
    if (filler.isEmpty()) {
      return in.string("");
    }
    in.checkLength(length);
    int repeats = (int) (missing / count(filler));
    in.reserve(byteLength(in, text) + byteLength(in, filler) * repeats);
    String padding = filler.repeat(repeats) + slice(filler, 0, missing % count(filler));
    return in.string(before ? padding + text : text + padding);
  }

  private static Value repeat(Operands in, String text, long times) {
    int count = (int) Math.max(0, Math.min(times, Integer.MAX_VALUE));
    in.reserve(byteLength(in, text) * count);
    return in.string(text.repeat(count));
  }

  private static long byteLength(Operands in, String chars) {
    return in.isBinary() ? chars.length() : Utf8.length(chars);
  }

  private static Expr element(Arguments args) {
    Derivation derivation = args.derive(1, args.size());
    return args.nullAware(
            SqlType.string(args.totalLength(), derivation.collation()),
            true,
            in -> {
              long index = in.isNull(0) ? 0 : in.integer(0);
              return index < 1 || index >= in.size() || in.isNull((int) index)
                  ? Value.NULL
                  : in.string(in.chars((int) index));
            })
        .under(derivation);
  }

  private static Expr quote(Arguments args) {
    Derivation derivation = args.derive(0, 1);
    return args.nullAware(
            SqlType.string(2 * args.length(0) + 4, derivation.collation()),
            true,
            in -> {
              if (in.isNull(0)) {
                return in.string("NULL");
              }
              String text = in.chars(0);
              in.reserve(
                  text.length()
                      + 2
                      + text.chars().filter(c -> "\\'\0\032".indexOf(c) >= 0).count());
              return in.string(
                  "'"
                      + text.replace("\\", "\\\\")
                          .replace("'", "\\'")
                          .replace("\0", "\\0")
                          .replace("\032", "\\Z")
                      + "'");
            })
        .under(derivation);
  }
}
