package io.rowlock.sql.function.number;

import io.rowlock.sql.function.call.Registry;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.util.function.LongBinaryOperator;

/** Operators on the 64 bits of unsigned integers. */
public final class BitOperators {
  private BitOperators() {}

  public static void register(Registry registry) {
    binary(registry, "&", (a, b) -> a & b);
    binary(registry, "|", (a, b) -> a | b);
    binary(registry, "^", (a, b) -> a ^ b);
    binary(registry, "<<", (a, b) -> b < 0 || b >= Long.SIZE ? 0 : a << b);
    binary(registry, ">>", (a, b) -> b < 0 || b >= Long.SIZE ? 0 : a >>> b);
    registry.add(
        "~",
        1,
        1,
        args -> args.total(SqlType.BIGINT_UNSIGNED, in -> Value.ofUnsigned(~in.bits(0))));
    registry.add(
        "bit_count",
        1,
        1,
        args -> args.total(SqlType.BIGINT, in -> Value.of(Long.bitCount(in.bits(0)))));
  }

  private static void binary(Registry registry, String name, LongBinaryOperator operator) {
    registry.add(
        name,
        2,
        2,
        args ->
            args.total(
                SqlType.BIGINT_UNSIGNED,
                in -> Value.ofUnsigned(operator.applyAsLong(in.bits(0), in.bits(1)))));
  }
}
