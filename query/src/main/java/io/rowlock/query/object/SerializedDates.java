package io.rowlock.query.object;

import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.protocol.thin.data.TypeCode;
import io.rowlock.protocol.thin.data.WireReader;
import io.rowlock.protocol.thin.data.WireWriter;
import io.rowlock.sql.value.Value;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The four date classes that the Java client sends only in Java's serialized form. Each is known by
 * a fixed prefix, and its numbers are read straight from the bytes: no object is ever deserialized.
 *
 * <pre>
 * java.sql.Date    66 3aded540 9766, i64 milliseconds
 * java.time        65 ebdf3606 b248, i8 tag (3 date, 4 time, 5 both), the date, the time
 * date             i32 year, i8 month, i8 day
 * time             i8 hour, minute and second, i32 nanoseconds. A part that only zeros follow is
 *                  inverted, and ends it
 * </pre>
 */
final class SerializedDates {
  private static final byte[] SQL_DATE = HexFormat.of().parseHex("663aded5409766");
  private static final byte[] JAVA_TIME = HexFormat.of().parseHex("65ebdf3606b248");
  private static final int DATE = 3;
  private static final int TIME = 4;
  private static final int DATE_TIME = 5;

  private SerializedDates() {}

  /** The class behind the type id in a prefix, which a client asks for before it reads one. */
  static @Nullable String classNameOf(int typeId) {
    return Stream.of("java.sql.Date", "java.time.Ser")
        .filter(name -> name.hashCode() == typeId)
        .findFirst()
        .orElse(null);
  }

  /** Null if the object is of any other class. */
  static @Nullable Value read(DataObject serialized, ZoneId zone) {
    WireReader in = serialized.payload();
    if (in.readInt() <= SQL_DATE.length) {
      return null;
    }
    byte[] prefix = new byte[SQL_DATE.length];
    for (int i = 0; i < prefix.length; i++) {
      prefix[i] = in.readByte();
    }
    if (Arrays.equals(prefix, SQL_DATE)) {
      return Value.of(LocalDate.ofInstant(Instant.ofEpochMilli(in.readLong()), zone));
    }
    if (!Arrays.equals(prefix, JAVA_TIME)) {
      return null;
    }
    return switch (in.readByte()) {
      case DATE -> Value.of(readDate(in));
      case TIME -> SqlValues.timeOf(readTime(in));
      case DATE_TIME -> Value.of(readDate(in).atTime(readTime(in)));
      default -> null;
    };
  }

  static DataObject ofSqlDate(Instant midnight) {
    return wrap(new WireWriter().writeBytes(SQL_DATE).writeLong(midnight.toEpochMilli()));
  }

  /** A LocalDate, a LocalTime or a LocalDateTime. */
  static DataObject ofLocal(@Nullable LocalDate date, @Nullable LocalTime time) {
    WireWriter out =
        new WireWriter()
            .writeBytes(JAVA_TIME)
            .writeByte(time == null ? DATE : date == null ? TIME : DATE_TIME);
    if (date != null) {
      out.writeInt(date.getYear()).writeByte(date.getMonthValue()).writeByte(date.getDayOfMonth());
    }
    if (time != null) {
      int[] parts = {time.getHour(), time.getMinute(), time.getSecond(), time.getNano()};
      int last = parts.length - 1;
      while (last > 0 && parts[last] == 0) {
        last--;
      }
      for (int i = 0; i < last; i++) {
        out.writeByte(parts[i]);
      }
      if (last == parts.length - 1) {
        out.writeInt(parts[last]);
      } else {
        out.writeByte(~parts[last]);
      }
    }
    return wrap(out);
  }

  private static LocalDate readDate(WireReader in) {
    return LocalDate.of(in.readInt(), in.readByte(), in.readByte());
  }

  private static LocalTime readTime(WireReader in) {
    int[] parts = new int[3];
    boolean more = true;
    for (int i = 0; more && i < parts.length; i++) {
      int part = in.readByte();
      more = part >= 0;
      parts[i] = more ? part : ~part;
    }
    return LocalTime.of(parts[0], parts[1], parts[2], more ? in.readInt() : 0);
  }

  private static DataObject wrap(WireWriter content) {
    return DataObject.trusted(
        new WireWriter()
            .writeByte(TypeCode.JAVA_SERIALIZED.code())
            .writeInt(content.size())
            .writeBytes(content.toBytes())
            .toBytes());
  }
}
