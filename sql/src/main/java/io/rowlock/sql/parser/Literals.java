package io.rowlock.sql.parser;

import io.rowlock.sql.ast.Expression.Literal;
import io.rowlock.sql.parser.Token.Kind;
import io.rowlock.sql.value.CharacterSet;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.RawBytes;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import io.rowlock.sql.value.ValueError;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns tokens into constants. */
final class Literals {
  /** Reading an exact number takes quadratic time, so a longer one is read as a DOUBLE. */
  private static final int MAX_EXACT_CHARACTERS = 400;

  /** So many digits always fit a {@code long}. */
  private static final int LONG_DIGITS = 18;

  /** A string can be introduced by {@code _name}, for any character set or collation. */
  private static final Map<String, Collation> INTRODUCERS = introducers();

  private Literals() {}

  private static Map<String, Collation> introducers() {
    Map<String, Collation> byKey = new HashMap<>();
    for (Collation collation : Collation.all()) {
      byKey.put("_" + collation.name().toUpperCase(Locale.ROOT), collation);
    }
    for (CharacterSet set : CharacterSet.values()) {
      byKey.put("_" + set.name(), set.defaultCollation());
    }
    byKey.put("_UTF8", CharacterSet.UTF8MB3.defaultCollation());
    return Map.copyOf(byKey);
  }

  /** The literal that comes next, if one does. */
  static @Nullable Literal read(Tokens in) {
    return switch (in.peek().kind()) {
      case INTEGER, DECIMAL, FLOAT -> number(in.next(), false);
      case STRING -> string(in);
      case HEX, BITS -> {
        Value bytes = Value.of(bytes(in.next()));
        yield new Literal(bytes, in.thin() ? SqlType.of(bytes) : SqlType.of(bytes).asUnsigned());
      }
      case WORD -> startingWithWord(in);
      default -> null;
    };
  }

  /** A keyword or name that the tree carries as a string. */
  static Literal word(String text) {
    return of(Value.of(text));
  }

  static Literal number(Token token, boolean negative) {
    String text = negative ? "-" + token.text() : token.text();
    if (token.kind() == Kind.INTEGER && text.length() <= LONG_DIGITS) {
      return of(Value.of(Long.parseLong(text)));
    }
    if (token.kind() != Kind.FLOAT && text.length() <= MAX_EXACT_CHARACTERS) {
      BigDecimal exact = new BigDecimal(text);
      if (token.kind() == Kind.INTEGER) {
        int bits = exact.toBigInteger().bitLength();
        if (bits < Long.SIZE) {
          return of(Value.of(exact.longValue()));
        } else if (bits == Long.SIZE && !negative) {
          return of(Value.ofUnsigned(exact.longValue()));
        }
      }
      int room = SqlType.MAX_PRECISION - (exact.precision() - exact.scale());
      if (room >= 0) {
        int scale = Math.min(exact.scale(), Math.min(room, SqlType.MAX_SCALE));
        return of(Value.of(exact.setScale(scale, RoundingMode.HALF_UP)));
      }
    }
    double approximate = Double.parseDouble(text);
    if (Double.isInfinite(approximate)) {
      throw ValueError.ILLEGAL_VALUE.error("double", SyntaxError.excerpt(token.text()));
    }
    return of(Value.of(approximate));
  }

  private static @Nullable Literal startingWithWord(Tokens in) {
    if (in.accept("NULL")) {
      return of(Value.NULL);
    }
    if (in.at("TRUE") || in.at("FALSE")) {
      return new Literal(Value.of(in.next().key().equals("TRUE")), SqlType.BOOLEAN);
    }
    Kind following = in.peek(1).kind();
    if (following == Kind.STRING && (in.at("DATE") || in.at("TIME") || in.at("TIMESTAMP"))) {
      return of(TemporalLiterals.parse(in.next().key(), in.string(), in.syntax()));
    }
    if (following != Kind.STRING && following != Kind.HEX && following != Kind.BITS) {
      return null;
    }
    Collation collation = INTRODUCERS.get(in.peek().key());
    if (collation == null) {
      return null;
    }
    in.next();
    return introduced(
        following == Kind.STRING
            ? RawBytes.encode(strings(in), in.syntax().characterSet())
            : bytes(in.next()),
        collation);
  }

  /** A string whose bytes are no text in the client's character set is a byte string. */
  private static Literal string(Tokens in) {
    String text = strings(in);
    if (RawBytes.occurIn(text)) {
      CharacterSet set = in.syntax().characterSet();
      Value bytes = Value.of(RawBytes.encode(text, set));
      // An escape may have stood in the middle of a character.
      text = set.decode(bytes.bytes());
      if (text == null) {
        return new Literal(
            bytes,
            set == CharacterSet.BINARY ? SqlType.of(bytes) : SqlType.of(bytes).asMalformedText());
      }
    }
    return text(text, in.thin() ? Collation.UTF8MB4_0900_BIN : Collation.DEFAULT);
  }

  private static Literal introduced(byte[] bytes, Collation collation) {
    if (collation.equals(Collation.BINARY)) {
      return of(Value.of(bytes));
    }
    String text = collation.characterSet().decode(bytes);
    if (text == null) {
      throw ValueError.INVALID_CHARACTERS.error(
          collation.characterSet().sqlName(),
          SyntaxError.excerpt(HexFormat.of().withUpperCase().formatHex(bytes)));
    }
    return text(text, collation);
  }

  /** Strings that stand side by side are one. */
  private static String strings(Tokens in) {
    String first = in.next().text();
    if (!in.at(Kind.STRING)) {
      return first;
    }
    StringBuilder joined = new StringBuilder(first);
    while (in.at(Kind.STRING)) {
      joined.append(in.next().text());
    }
    return joined.toString();
  }

  private static byte[] bytes(Token token) {
    String digits = token.text();
    if (token.kind() == Kind.HEX) {
      return HexFormat.of().parseHex(digits.length() % 2 == 0 ? digits : "0" + digits);
    }
    byte[] bytes = new byte[(digits.length() + Byte.SIZE - 1) / Byte.SIZE];
    for (int bit = 0; bit < digits.length(); bit++) {
      if (digits.charAt(digits.length() - 1 - bit) == '1') {
        bytes[bytes.length - 1 - bit / Byte.SIZE] |= (byte) (1 << (bit % Byte.SIZE));
      }
    }
    return bytes;
  }

  static Literal text(String text, Collation collation) {
    return new Literal(
        Value.of(text), SqlType.string(text.codePointCount(0, text.length()), collation));
  }

  private static Literal of(Value value) {
    return new Literal(value, SqlType.of(value));
  }
}
