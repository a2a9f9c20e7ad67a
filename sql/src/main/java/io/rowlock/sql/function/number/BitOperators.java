package io.rowlock.sql.function.number;

import io.rowlock.sql.convert.Coercions;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.function.call.Arguments;
import io.rowlock.sql.function.call.FunctionError;
import io.rowlock.sql.function.call.Registry;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.util.BitSet;
import java.util.function.LongBinaryOperator;

/** Operators on the 64 bits of unsigned integers, or on all the bits of byte strings. */
public final class BitOperators {
  private BitOperators() {}

  public static void register(Registry registry) {
    registry.add("&", 2, 2, args -> combination(args, (a, b) -> a & b));
    registry.add("|", 2, 2, args -> combination(args, (a, b) -> a | b));
    registry.add("^", 2, 2, args -> combination(args, (a, b) -> a ^ b));
    registry.add("<<", 2, 2, args -> shift(args, true));
    registry.add(">>", 2, 2, args -> shift(args, false));
    registry.add(
        "~",
        1,
        1,
        args ->
            worksOnBytes(args.type(0))
                ? args.total(
                    bytesType(args.length(0)),
                    in -> Value.of(combine(in.bytes(0), in.bytes(0), (a, b) -> ~a)))
                : args.total(SqlType.BIGINT_UNSIGNED, in -> Value.ofUnsigned(~in.bits(0))));
    registry.add(
        "bit_count",
        1,
        1,
        args ->
            args.total(
                SqlType.BIGINT,
                in ->
                    Value.of(
                        worksOnBytes(in.type(0))
                            ? BitSet.valueOf(in.bytes(0)).cardinality()
                            : Long.bitCount(in.bits(0)))));
  }

  /**
   * Whether the type is of byte strings, other than a literal such as x'41', which is a number
   * here.
   */
  public static boolean worksOnBytes(SqlType type) {
    return type.kind().isBinary() && !Coercions.hasNumber(type);
  }

  /** The operator on each pair of bytes of two strings of one length. */
  public static byte[] combine(byte[] left, byte[] right, LongBinaryOperator operator) {
    byte[] result = new byte[left.length];
    for (int i = 0; i < result.length; i++) {
      result[i] = (byte) operator.applyAsLong(left[i], right[i]);
    }
    return result;
  }

  private static SqlType bytesType(long length) {
    return SqlType.string(length, Collation.BINARY);
  }

  private static Expr combination(Arguments args, LongBinaryOperator operator) {
    SqlType left = args.type(0);
    SqlType right = args.type(1);
    if (!left.kind().isBinary()
        || !right.kind().isBinary()
        || !(worksOnBytes(left) || worksOnBytes(right))) {
      return args.total(
          SqlType.BIGINT_UNSIGNED,
          in -> Value.ofUnsigned(operator.applyAsLong(in.bits(0), in.bits(1))));
    }
    return args.partial(
        bytesType(Math.max(args.length(0), args.length(1))),
        in -> {
          if (in.bytes(0).length != in.bytes(1).length) {
            in.env().reject(FunctionError.UNEQUAL_LENGTHS.error());
            return Value.NULL;
          }
          return Value.of(combine(in.bytes(0), in.bytes(1), operator));
        });
  }

  private static Expr shift(Arguments args, boolean left) {
    if (worksOnBytes(args.type(0))) {
      return args.total(
          bytesType(args.length(0)), in -> Value.of(shifted(in.bytes(0), in.bits(1), left)));
    }
    return args.total(
        SqlType.BIGINT_UNSIGNED,
        in -> {
          long bits = in.bits(0);
          long count = in.bits(1);
          return Value.ofUnsigned(
              count < 0 || count >= Long.SIZE ? 0 : left ? bits << count : bits >>> count);
        });
  }

  private static byte[] shifted(byte[] bytes, long count, boolean left) {
    byte[] result = new byte[bytes.length];
    for (int i = 0; i < result.length && count >= 0 && count / Byte.SIZE < bytes.length; i++) {
      long firstBit = (long) i * Byte.SIZE + (left ? count : -count);
      int pair = byteAt(bytes, firstBit >> 3) << Byte.SIZE | byteAt(bytes, (firstBit >> 3) + 1);
      result[i] = (byte) (pair >> (Byte.SIZE - (firstBit & 7)));
    }
    return result;
  }

  private static int byteAt(byte[] bytes, long index) {
    return index >= 0 && index < bytes.length ? bytes[(int) index] & 0xFF : 0;
  }
}
