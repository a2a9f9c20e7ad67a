package io.rowlock.classic.reply;

import io.netty.buffer.ByteBuf;
import io.rowlock.classic.packet.ClassicError;
import io.rowlock.protocol.classic.PayloadReader;
import io.rowlock.sql.value.DateFields;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Temporals;
import io.rowlock.sql.value.Value;
import java.util.Arrays;
import java.util.Locale;

/**
 * Dates and times in binary rows and parameters. Each starts with its length, and leaves out the
 * parts at its end that are zero.
 *
 * <pre>
 * date  length 0, 4, 7 or 11   year u16, month, day | hour, minute, second | microseconds u32
 * time  length 0, 8 or 12      negative, days u32, hour, minute, second | microseconds u32
 * </pre>
 */
public final class BinaryTemporals {
  private static final int DATE_BYTES = 4;
  private static final int DATE_TIME_BYTES = 7;
  private static final int TIME_BYTES = 8;

  private BinaryTemporals() {}

  /** A DATE or a DATETIME. One that no calendar has is given as text, for the rules of sql_mode. */
  public static Value readDate(PayloadReader in, boolean withTime) {
    PayloadReader parts =
        new PayloadReader(Arrays.copyOf(in.bytes(in.u8()), DATE_TIME_BYTES + Integer.BYTES));
    int year = parts.u16();
    int month = parts.u8();
    int day = parts.u8();
    long clock = withTime ? readClock(parts) : 0;
    DateFields date = new DateFields(year, month, day, clock);
    if (DateFields.of(year, month, day, 0, 0, 0, 0) == null
        || !date.isRegular()
        || clock >= Temporals.DAY) {
      return Value.of(
          String.format(
              Locale.ROOT,
              "%04d-%02d-%02d %s",
              year,
              month,
              day,
              new Value.Time(clock, SqlType.MAX_FRACTION_DIGITS).text()));
    }
    return withTime ? date.toDateTime() : date.toDate();
  }

  public static Value readTime(PayloadReader in) {
    PayloadReader parts =
        new PayloadReader(Arrays.copyOf(in.bytes(in.u8()), TIME_BYTES + Integer.BYTES));
    int sign = parts.u8() == 0 ? 1 : -1;
    long micros = Math.min(parts.u32(), 0xFFFF) * Temporals.DAY + readClock(parts);
    if (micros > Temporals.MAX_TIME) {
      throw ClassicError.BAD_ARGUMENTS.error("a time is beyond 838:59:59");
    }
    return new Value.Time(
        sign * micros, micros % Temporals.SECOND == 0 ? 0 : SqlType.MAX_FRACTION_DIGITS);
  }

  static void writeDate(ByteBuf out, Value value) {
    DateFields date = DateFields.of(value);
    if (date.equals(DateFields.ZERO)) {
      out.writeByte(0);
      return;
    }
    long clock = date.microsOfDay();
    out.writeByte(clock == 0 ? DATE_BYTES : DATE_TIME_BYTES + fractionBytes(clock));
    out.writeShortLE(date.year()).writeByte(date.month()).writeByte(date.day());
    if (clock != 0) {
      writeClock(out, clock);
    }
  }

  static void writeTime(ByteBuf out, long micros) {
    long span = Math.abs(micros);
    out.writeByte(span == 0 ? 0 : TIME_BYTES + fractionBytes(span));
    if (span != 0) {
      writeClock(
          out.writeBoolean(micros < 0).writeIntLE((int) (span / Temporals.DAY)),
          span % Temporals.DAY);
    }
  }

  private static long readClock(PayloadReader in) {
    return in.u8() * Temporals.HOUR
        + in.u8() * Temporals.MINUTE
        + in.u8() * Temporals.SECOND
        + in.u32();
  }

  private static void writeClock(ByteBuf out, long micros) {
    out.writeByte((int) (micros / Temporals.HOUR))
        .writeByte((int) (micros / Temporals.MINUTE % 60))
        .writeByte((int) (micros / Temporals.SECOND % 60));
    if (fractionBytes(micros) > 0) {
      out.writeIntLE((int) (micros % Temporals.SECOND));
    }
  }

  private static int fractionBytes(long micros) {
    return micros % Temporals.SECOND == 0 ? 0 : Integer.BYTES;
  }
}
