package io.rowlock.sql.function.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.rowlock.sql.convert.Coercions;
import io.rowlock.sql.function.call.Arguments;
import io.rowlock.sql.function.call.FunctionError;
import io.rowlock.sql.function.call.Operands;
import io.rowlock.sql.function.call.Registry;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Locale;

/** Functions that write numbers and bytes as text, and read them back. */
public final class EncodingFunctions {
  private static final HexFormat HEX = HexFormat.of().withUpperCase();
  private static final Base64.Encoder BASE64 = Base64.getMimeEncoder(76, new byte[] {'\n'});
  private static final SqlType DIGITS = SqlType.varchar(Long.SIZE + 1);
  private static final BigInteger MAX_BITS =
      BigInteger.ONE.shiftLeft(Long.SIZE).subtract(BigInteger.ONE);

  private EncodingFunctions() {}

  public static void register(Registry registry) {
    registry.add(
        "hex",
        1,
        1,
        args -> args.partial(text(Math.max(16, 2 * byteLength(args))), EncodingFunctions::hex));
    registry.add(
        "unhex",
        1,
        1,
        args -> args.partial(bytes(args.length(0) / 2 + 1), EncodingFunctions::unhex));
    registry.add(
        "to_base64",
        1,
        1,
        args -> args.partial(text(2 * byteLength(args) + 4), EncodingFunctions::toBase64));
    registry.add(
        "from_base64",
        1,
        1,
        args -> args.partial(bytes(args.length(0)), EncodingFunctions::fromBase64));
    registry.add("bin", 1, 1, args -> args.partial(DIGITS, in -> convertBase(in, 10, 2)));
    registry.add("oct", 1, 1, args -> args.partial(DIGITS, in -> convertBase(in, 10, 8)));
    registry.add(
        "conv",
        3,
        3,
        args -> args.partial(DIGITS, in -> convertBase(in, in.integer(1), in.integer(2))));
    registry.add(
        "ascii",
        1,
        1,
        args ->
            args.total(SqlType.BIGINT, in -> Value.of(Arrays.copyOf(in.bytes(0), 1)[0] & 0xFF)));
    registry.add(
        "ord",
        1,
        1,
        args -> args.total(SqlType.BIGINT, EncodingFunctions::ord).under(args.derive(0, 1)));
    registry.add(
        "char",
        1,
        Registry.MANY,
        args -> args.nullAware(bytes(4L * args.size()), true, EncodingFunctions::characters));
  }

  private static SqlType text(long length) {
    return SqlType.string(length, Collation.DEFAULT);
  }

  private static SqlType bytes(long length) {
    return SqlType.string(length, Collation.BINARY);
  }

  static long byteLength(Arguments args) {
    return args.length(0) * args.type(0).collation().characterSet().maxBytesPerCharacter();
  }

  private static Value hex(Operands in) {
    if (in.type(0).kind().isNumeric()) {
      return Value.of(Long.toHexString(in.bits(0)).toUpperCase(Locale.ROOT));
    }
    byte[] bytes = in.bytes(0);
    in.reserve(2L * bytes.length);
    return Value.of(HEX.formatHex(bytes));
  }

  private static Value unhex(Operands in) {
    String digits = in.text(0);
    if (!digits.chars().allMatch(HexFormat::isHexDigit)) {
      return wrongValue(in, "string");
    }
    return Value.of(HEX.parseHex(digits.length() % 2 == 0 ? digits : "0" + digits));
  }

  private static Value toBase64(Operands in) {
    byte[] bytes = in.bytes(0);
    long digits = (bytes.length + 2L) / 3 * 4;
    in.reserve(digits + digits / 76);
    return Value.of(BASE64.encodeToString(bytes));
  }

  private static Value fromBase64(Operands in) {
    String digits = in.text(0).replaceAll("\\s", "");
    try {
      return digits.length() % 4 == 0 ? Value.of(Base64.getDecoder().decode(digits)) : Value.NULL;
    } catch (IllegalArgumentException malformed) {
      return Value.NULL;
    }
  }

  /** A negative base means that the number is signed. */
  private static Value convertBase(Operands in, long from, long to) {
    boolean numeric =
        in.type(0).kind() == TypeKind.BIT
            || (in.type(0).kind().isBinary() && in.type(0).unsigned());
    String text = numeric ? Long.toUnsignedString(in.bits(0)) : in.text(0).strip();
    if (text.isEmpty() || !isBase(from) || !isBase(to)) {
      return Value.NULL;
    }
    int radix = numeric ? 10 : Math.abs((int) from);
    boolean negative = text.startsWith("-");
    BigInteger number = BigInteger.ZERO;
    for (int i = negative ? 1 : 0;
        i < text.length() && Character.digit(text.charAt(i), radix) >= 0;
        i++) {
      number =
          number
              .multiply(BigInteger.valueOf(radix))
              .add(BigInteger.valueOf(Character.digit(text.charAt(i), radix)))
              .min(MAX_BITS);
    }
    long bits = negative ? -number.longValue() : number.longValue();
    return Value.of(
        (to < 0 ? Long.toString(bits, (int) -to) : Long.toUnsignedString(bits, (int) to))
            .toUpperCase(Locale.ROOT));
  }

  private static boolean isBase(long base) {
    return base >= -Character.MAX_RADIX
        && base <= Character.MAX_RADIX
        && Math.abs((int) base) >= Character.MIN_RADIX;
  }

  private static Value ord(Operands in) {
    String first = StringFunctions.slice(in.chars(0), 0, 1);
    byte[] bytes =
        in.isBinary() ? first.getBytes(ISO_8859_1) : in.collation().characterSet().encode(first);
    return Value.of(new BigInteger(1, bytes).longValue());
  }

  private static Value characters(Operands in) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (int i = 0; i < in.size(); i++) {
      if (!in.isNull(i)) {
        int code = (int) in.bits(i);
        for (int shift = 24; shift >= 0; shift -= Byte.SIZE) {
          if (shift == 0 || code >>> shift != 0) {
            bytes.write(code >>> shift);
          }
        }
      }
    }
    return Value.of(bytes.toByteArray());
  }

  static Value wrongValue(Operands in, String what) {
    return in.fail(FunctionError.WRONG_VALUE.error(what, Coercions.quoted(in.value(0)), in.name()));
  }
}
