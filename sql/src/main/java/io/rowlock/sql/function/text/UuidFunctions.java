package io.rowlock.sql.function.text;

import io.rowlock.sql.convert.Coercions;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.function.call.FunctionError;
import io.rowlock.sql.function.call.Operands;
import io.rowlock.sql.function.call.Registry;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Temporals;
import io.rowlock.sql.value.Value;
import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;

/** Makes UUIDs, and converts them between text and bytes. */
public final class UuidFunctions {
  private static final SqlType UUID_TEXT = SqlType.varchar(36);
  private static final int UUID_BYTES = 16;

  private static final AtomicLong LAST_SHORT = new AtomicLong();

  private UuidFunctions() {}

  public static void register(Registry registry) {
    registry.addVolatile(
        "uuid",
        0,
        0,
        args -> args.total(UUID_TEXT, in -> Value.of(TimeBased.next(in.env().now()).toString())));
    registry.addVolatile(
        "random_uuid", 0, 0, args -> args.total(SqlType.UUID, in -> Value.of(UUID.randomUUID())));
    registry.addVolatile(
        "uuid_short",
        0,
        0,
        args ->
            args.total(SqlType.BIGINT_UNSIGNED, in -> Value.ofUnsigned(nextShort(in.env().now()))));
    registry.add(
        "is_uuid",
        1,
        1,
        args ->
            args.total(
                SqlType.BOOLEAN, in -> Value.of(Coercions.readUuid(Value.of(in.text(0))) != null)));
    registry.add(
        "uuid_to_bin",
        1,
        2,
        args -> args.total(SqlType.varbinary(UUID_BYTES), UuidFunctions::toBinary));
    registry.add("bin_to_uuid", 1, 2, args -> args.total(UUID_TEXT, UuidFunctions::toText));
  }

  /**
   * A byte for the server, four for the second and three for a count. They ascend over restarts
   * too.
   */
  private static long nextShort(Instant now) {
    return LAST_SHORT.accumulateAndGet(
        1L << 56 | now.getEpochSecond() << 24, (last, clock) -> Math.max(last + 1, clock));
  }

  /** With the flag, the slowest part of the time comes first, so that new keys ascend. */
  private static Value toBinary(Operands in) {
    UUID uuid = Coercions.readUuid(Value.of(in.text(0)));
    if (uuid == null) {
      throw wrongValue(in);
    }
    long high = uuid.getMostSignificantBits();
    long time =
        in.integer(1, 0) == 0 ? high : high << 48 | (high >>> 16 & 0xFFFF) << 32 | high >>> 32;
    return Value.of(new Value.Uuid(new UUID(time, uuid.getLeastSignificantBits())).binary());
  }

  private static Value toText(Operands in) {
    ByteBuffer bytes = ByteBuffer.wrap(in.bytes(0));
    if (bytes.remaining() != UUID_BYTES) {
      throw wrongValue(in);
    }
    long time = bytes.getLong();
    long high =
        in.integer(1, 0) == 0 ? time : time << 32 | (time >>> 32 & 0xFFFF) << 16 | time >>> 48;
    return Value.of(new UUID(high, bytes.getLong()).toString());
  }

  private static QueryException wrongValue(Operands in) {
    return FunctionError.WRONG_VALUE.error("string", Coercions.quoted(in.value(0)), in.name());
  }

  /** Version 1 UUIDs, with a node that is random for each run of the server. Any thread. */
  private static final class TimeBased {
    private static final long TICKS_FROM_1582_TO_1970 = 122_192_928_000_000_000L;
    private static final long MULTICAST_BIT = 1L << 40;
    private static final long VARIANT_AND_NODE =
        new SecureRandom().nextLong() >>> 2 | Long.MIN_VALUE | MULTICAST_BIT;
    private static final AtomicLong LAST_TICK = new AtomicLong();

    private TimeBased() {}

    static UUID next(Instant now) {
      long tick =
          LAST_TICK.accumulateAndGet(
              Temporals.micros(now) * 10 + TICKS_FROM_1582_TO_1970,
              (last, clock) -> Math.max(last + 1, clock));
      return new UUID(
          tick << 32 | (tick >>> 32 & 0xFFFF) << 16 | 0x1000 | (tick >>> 48 & 0xFFF),
          VARIANT_AND_NODE);
    }
  }
}
