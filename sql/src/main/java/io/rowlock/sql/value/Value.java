package io.rowlock.sql.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rowlock.sql.json.DoubleText;
import io.rowlock.sql.json.JsonValue;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * An immutable SQL value. A value that conforms to a type is NULL or of this variant:
 *
 * <pre>
 * signed integers, BOOLEAN         Int        CHAR, VARCHAR, TEXTs, ENUM, SET   Text
 * unsigned integers, BIT, YEAR     Unsigned   BINARY, VARBINARY, BLOBs          Bytes
 * DECIMAL (at the type's scale)    Decimal    DATE, TIME, DATETIME, TIMESTAMP   by that name
 * FLOAT, DOUBLE                    Float32, Float64      JSON, UUID             Json, Uuid
 * </pre>
 *
 * <p>A date that the calendar lacks, such as 0000-00-00, is an {@link IrregularDate}. {@link
 * DateFields} takes any date apart.
 *
 * <p>The conversions here are quiet and never fail: text that is no number counts as 0, and a
 * TIMESTAMP is read in UTC. Those that warn, and know the session's zone, are in {@code convert}.
 * {@code equals} is identity of representation, as an UPDATE needs to see whether a row changed.
 */
public sealed interface Value extends ValueConstants {
  /** The longest text or byte string that an operation may make. */
  int MAX_BYTES = 64 << 20;

  static Value of(boolean value) {
    return value ? TRUE : FALSE;
  }

  static Value of(long value) {
    return new Int(value);
  }

  static Value of(double value) {
    return new Float64(value);
  }

  /** A negative scale becomes 0. */
  static Value of(BigDecimal value) {
    return new Decimal(value.scale() < 0 ? value.setScale(0) : value);
  }

  /** NULL for null. */
  static Value of(@Nullable String value) {
    return value == null ? NULL : new Text(value);
  }

  /** Takes over the array. */
  static Value of(byte[] value) {
    return new Bytes(value);
  }

  static Value of(LocalDate value) {
    return new Date(value);
  }

  /** Cut to microseconds, and showing a fraction only if it has one. */
  static Value of(LocalDateTime value) {
    int micros = (int) (Temporals.microsOfDay(value) % Temporals.SECOND);
    return new DateTime(
        value.withNano(micros * 1000), micros == 0 ? 0 : SqlType.MAX_FRACTION_DIGITS);
  }

  /** NULL for null, which is what an absent path gives. */
  static Value of(@Nullable JsonValue value) {
    return value == null ? NULL : new Json(value);
  }

  static Value of(UUID value) {
    return new Uuid(value);
  }

  static Value ofUnsigned(long bits) {
    return new Unsigned(bits);
  }

  static Value ofFloat(float value) {
    return new Float32(value);
  }

  default boolean isNull() {
    return this instanceof Null;
  }

  /** Roughly how many bytes it holds, known without reading them. */
  default long weight() {
    if (this instanceof Text text) {
      return text.text().length();
    }
    return this instanceof Bytes bytes
        ? bytes.bytes().length
        : this instanceof Json json ? json.tree().weight() : Long.BYTES;
  }

  /** An estimate of the heap that it takes. */
  default long heapBytes() {
    if (this instanceof Text text) {
      return 72 + 2L * text.text().length();
    }
    return this instanceof Bytes bytes
        ? 48 + bytes.bytes().length
        : this instanceof Json json ? 32 + json.tree().heapBytes() : 32;
  }

  /** The text form, as MySQL prints it. That of NULL is {@code NULL}. */
  String text();

  /** A byte string's own array, which must not be changed; otherwise the text form in UTF-8. */
  default byte[] bytes() {
    return text().getBytes(UTF_8);
  }

  /** Whether a condition with this result holds. NULL does not. */
  default boolean isTrue() {
    return toDouble() != 0;
  }

  /** Rounded, and held within a long's range. An unsigned integer gives its bits. */
  default long toLong() {
    return Numbers.saturate(toDecimal());
  }

  default double toDouble() {
    return toDecimal().doubleValue();
  }

  /** The value as a number. Dates and times count as their digits: 2020-01-02 is 20200102. */
  default BigDecimal toDecimal() {
    return Numbers.parse(text()).value();
  }

  /** A TIMESTAMP as the DATETIME that it is in the zone; any other value as it is. */
  default Value inZone(ZoneId zone) {
    return this;
  }

  /** SQL's NULL. */
  record Null() implements Value {
    @Override
    public String text() {
      return "NULL";
    }

    @Override
    public BigDecimal toDecimal() {
      return BigDecimal.ZERO;
    }
  }

  /** A signed integer. */
  record Int(long value) implements Value {
    @Override
    public String text() {
      return Long.toString(value);
    }

    @Override
    public long toLong() {
      return value;
    }

    @Override
    public double toDouble() {
      return (double) value;
    }

    @Override
    public BigDecimal toDecimal() {
      return BigDecimal.valueOf(value);
    }
  }

  /** An unsigned integer. */
  record Unsigned(long bits) implements Value {
    @Override
    public String text() {
      return Long.toUnsignedString(bits);
    }

    @Override
    public long toLong() {
      return bits;
    }

    @Override
    public BigDecimal toDecimal() {
      return bits >= 0 ? BigDecimal.valueOf(bits) : new BigDecimal(text());
    }
  }

  /** An exact number. */
  record Decimal(BigDecimal value) implements Value {
    @Override
    public String text() {
      return value.toPlainString();
    }

    @Override
    public BigDecimal toDecimal() {
      return value;
    }
  }

  /** A FLOAT. */
  record Float32(float value) implements Value {
    @Override
    public String text() {
      return DoubleText.ofFloat(value);
    }

    @Override
    public double toDouble() {
      return value;
    }

    @Override
    public BigDecimal toDecimal() {
      return Numbers.decimal(value);
    }
  }

  /** A DOUBLE. */
  record Float64(double value) implements Value {
    @Override
    public String text() {
      return DoubleText.of(value);
    }

    @Override
    public double toDouble() {
      return value;
    }

    @Override
    public BigDecimal toDecimal() {
      return Numbers.decimal(value);
    }
  }

  /** Characters. Their collation belongs to the type. */
  record Text(String text) implements Value {}

  /** A byte string. */
  record Bytes(byte[] bytes) implements Value {
    @Override
    public String text() {
      return new String(bytes, UTF_8);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Bytes that && Arrays.equals(bytes, that.bytes);
    }

    @Override
    public int hashCode() {
      return Arrays.hashCode(bytes);
    }

    @Override
    public String toString() {
      return "Bytes[" + HexFormat.of().formatHex(bytes) + "]";
    }
  }

  /** A date or a time of any kind. */
  sealed interface Temporal extends Value {
    @Override
    default BigDecimal toDecimal() {
      return Temporals.digitsOf(text());
    }
  }

  /** A day of the years 0 to 9999. */
  record Date(long epochDay) implements Temporal {
    public Date(LocalDate value) {
      this(value.toEpochDay());
    }

    public LocalDate value() {
      return LocalDate.ofEpochDay(epochDay);
    }

    @Override
    public String text() {
      return value().toString();
    }
  }

  /**
   * A date and a time of day, in no zone, that shows so many digits of a second. It counts
   * microseconds from 1970-01-01 00:00, as its stored form does, so that a scan need not work out
   * its fields.
   */
  record DateTime(long micros, int digits) implements Temporal {
    public DateTime(LocalDateTime value, int digits) {
      this(Temporals.micros(value), digits);
    }

    public LocalDateTime value() {
      return Temporals.dateTime(micros);
    }

    public Date date() {
      return new Date(Math.floorDiv(micros, Temporals.DAY));
    }

    public long microsOfDay() {
      return Math.floorMod(micros, Temporals.DAY);
    }

    @Override
    public String text() {
      return date().text() + " " + Temporals.timeText(microsOfDay(), digits);
    }
  }

  /** An instant, in microseconds since 1970 UTC. Show it through {@link #inZone}. */
  record Timestamp(long epochMicros, int digits) implements Temporal {
    @Override
    public DateTime inZone(ZoneId zone) {
      ZoneOffset offset = zone.getRules().getOffset(Temporals.instant(epochMicros));
      return new DateTime(epochMicros + offset.getTotalSeconds() * Temporals.SECOND, digits);
    }

    @Override
    public String text() {
      return inZone(ZoneOffset.UTC).text();
    }
  }

  /**
   * A value of one of the three kinds with a date, whose day the calendar lacks. The only such
   * TIMESTAMP is the zero date, which is the same in every zone.
   */
  record IrregularDate(DateFields fields, TypeKind kind, int digits) implements Temporal {
    @Override
    public String text() {
      return kind == TypeKind.DATE
          ? fields.dateText()
          : fields.dateText() + " " + Temporals.timeText(fields.microsOfDay(), digits);
    }
  }

  /** A time of day or a span, up to 838:59:59 either way. */
  record Time(long micros, int digits) implements Temporal {
    @Override
    public String text() {
      return Temporals.timeText(micros, digits);
    }
  }

  /** A JSON document or scalar. */
  record Json(JsonValue tree) implements Value {
    @Override
    public String text() {
      return tree.text();
    }

    @Override
    public double toDouble() {
      return tree instanceof JsonValue.Numeric number
          ? number.toDouble()
          : toDecimal().doubleValue();
    }

    @Override
    public BigDecimal toDecimal() {
      if (tree instanceof JsonValue.Numeric number) {
        return number.decimal();
      }
      if (tree instanceof JsonValue.Text string) {
        return Numbers.parse(string.value()).value();
      }
      return tree.equals(JsonValue.TRUE) ? BigDecimal.ONE : BigDecimal.ZERO;
    }
  }

  /** Thin SQL's UUID. */
  record Uuid(UUID value) implements Value {
    /** The 16 bytes, most significant first. */
    public byte[] binary() {
      return ByteBuffer.allocate(2 * Long.BYTES)
          .putLong(value.getMostSignificantBits())
          .putLong(value.getLeastSignificantBits())
          .array();
    }

    @Override
    public String text() {
      return value.toString();
    }
  }
}
