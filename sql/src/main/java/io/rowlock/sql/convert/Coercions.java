package io.rowlock.sql.convert;

import io.rowlock.sql.convert.TemporalParser.Moment;
import io.rowlock.sql.convert.TemporalParser.Span;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.json.JsonError;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.sql.json.Utf8;
import io.rowlock.sql.value.DateFields;
import io.rowlock.sql.value.Numbers;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Temporals;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import io.rowlock.sql.value.ValueError;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads an operand as the kind of value that its operator wants. What does not read cleanly is a
 * warning in a query and an error in a write. Unless a method says so, the value is not NULL.
 */
public final class Coercions {
  private static final int MAX_QUOTED_LENGTH = 128;

  private Coercions() {}

  /** Whether a condition holds. NULL does not. */
  public static boolean isTrue(Value value, Environment env) {
    return value instanceof Value.Int integer
        ? integer.value() != 0
        : !value.isNull() && toDouble(value, env) != 0;
  }

  /** Whether the type's values, though strings, stand for numbers: ENUM, SET and x'41'. */
  public static boolean hasNumber(SqlType type) {
    return type.kind().hasLabels() || (type.kind().isBinary() && type.unsigned());
  }

  /** The number behind a value of such a type; any other value, and NULL, as it is. */
  public static Value numberOf(Value value, SqlType type) {
    if (value.isNull() || !hasNumber(type)) {
      return value;
    }
    return Value.ofUnsigned(
        type.kind().hasLabels()
            ? type.labelNumber(value.text())
            : new BigInteger(1, value.bytes()).longValue());
  }

  public static double toDouble(Value value, Environment env) {
    return isTextual(value)
        ? Numbers.finite(parse(value, "DOUBLE", env).doubleValue())
        : local(value, env).toDouble();
  }

  public static BigDecimal toDecimal(Value value, Environment env) {
    return isTextual(value) ? parse(value, "DECIMAL", env) : local(value, env).toDecimal();
  }

  /** A whole number of any size: text is cut at its point, a double rounds to even. */
  public static BigDecimal toWhole(Value value, Environment env) {
    if (isTextual(value)) {
      return parse(value, "INTEGER", env);
    }
    return wholeSeconds(local(value, env))
        .toDecimal()
        .setScale(0, isFloating(value) ? RoundingMode.HALF_EVEN : RoundingMode.HALF_UP);
  }

  /** A date or a time rounded to a second, which may carry into the minute. Anything else stays. */
  static Value wholeSeconds(Value value) {
    if (value instanceof Value.DateTime dateTime && dateTime.digits() > 0) {
      LocalDateTime rounded = Temporals.dateTime(Temporals.round(Temporals.position(value), 0));
      return new Value.DateTime(Temporals.inRange(rounded) ? rounded : dateTime.value(), 0);
    }
    return value instanceof Value.Time time
        ? new Value.Time(Temporals.roundTime(time.micros(), 0), 0)
        : value;
  }

  /** The nearest long. */
  public static long toLong(Value value, Environment env) {
    return value instanceof Value.Int integer
        ? integer.value()
        : Numbers.saturate(toWhole(value, env));
  }

  /** The 64 bits of the nearest signed or unsigned integer. */
  public static long toBits(Value value, Environment env) {
    if (value instanceof Value.Int || value instanceof Value.Unsigned) {
      return value.toLong();
    }
    BigDecimal whole = toWhole(value, env);
    return whole.signum() < 0
        ? Numbers.saturate(whole)
        : whole.toBigInteger().bitLength() > Long.SIZE ? -1 : whole.longValue();
  }

  /**
   * Asks for the session's zone only if it matters, so that constants convert without a session.
   */
  static Value local(Value value, Environment env) {
    return value instanceof Value.Timestamp instant ? instant.inZone(env.zone()) : value;
  }

  static boolean isFloating(Value value) {
    return value instanceof Value.Float64
        || value instanceof Value.Float32
        || (value instanceof Value.Json json && json.tree() instanceof JsonValue.Real);
  }

  /** Whether a number must be read from the value's text. */
  static boolean isTextual(Value value) {
    if (value instanceof Value.Json json) {
      return !(json.tree() instanceof JsonValue.Numeric || json.tree() instanceof JsonValue.Bool);
    }
    return value instanceof Value.Text
        || value instanceof Value.Bytes
        || value instanceof Value.Uuid;
  }

  private static BigDecimal parse(Value value, String target, Environment env) {
    String text = unquoted(value);
    Numbers.Parsed parsed =
        target.equals("INTEGER") ? Numbers.parseInteger(text) : Numbers.parse(text);
    if (value instanceof Value.Json && !(parsed.found() && parsed.complete())) {
      env.complain(JsonError.INVALID_CAST.error(target, "?", 1));
    } else if (!parsed.complete()) {
      env.complain(ValueError.TRUNCATED_VALUE.error(target, quoted(value)));
    }
    return parsed.value();
  }

  static String unquoted(Value value) {
    return value instanceof Value.Json json ? json.tree().unquoted() : value.text();
  }

  /** As much of a value as an error message shows. */
  public static String quoted(Value value) {
    String text = unquoted(value);
    return text.length() <= MAX_QUOTED_LENGTH ? text : text.substring(0, MAX_QUOTED_LENGTH);
  }

  /** The text form, as the type shows it in the session's zone. */
  public static String toText(Value value, SqlType type, Environment env) {
    if (value instanceof Value.Text text) {
      return text.text();
    }
    boolean fixed =
        type.kind().family() == TypeKind.Family.REAL && type.scale() != SqlType.FLOATING;
    String text =
        fixed
            ? value.toDecimal().setScale(type.scale(), RoundingMode.HALF_EVEN).toPlainString()
            : local(value, env).text();
    return type.zerofill()
        ? "0".repeat((int) Math.max(0, type.displayLength() - text.length())) + text
        : text;
  }

  /** The bytes of a string in its character set, of a BIT, or of anything else's text form. */
  public static byte[] toBytes(Value value, SqlType type, Environment env) {
    if (value instanceof Value.Bytes bytes) {
      return bytes.bytes();
    }
    if (type.kind() == TypeKind.BIT) {
      byte[] all = ByteBuffer.allocate(Long.BYTES).putLong(value.toLong()).array();
      return Arrays.copyOfRange(all, (Long.SIZE - type.length()) / Byte.SIZE, all.length);
    }
    return type.collation().characterSet().encode(toText(value, type, env));
  }

  /**
   * The value as a JSON scalar, or as it is if it is JSON. Text is not parsed. NULL gives null's.
   */
  public static JsonValue toJson(Value value, SqlType type, Environment env) {
    if (value instanceof Value.Json json) {
      return json.tree();
    } else if (value instanceof Value.Text text) {
      return JsonValue.of(text.text());
    } else if (value instanceof Value.Int integer) {
      return type.kind() == TypeKind.BOOLEAN
          ? JsonValue.of(integer.value() != 0)
          : JsonValue.of(integer.value());
    } else if (value instanceof Value.Unsigned unsigned) {
      return JsonValue.ofUnsigned(unsigned.bits());
    } else if (value instanceof Value.Decimal exact) {
      return JsonValue.of(exact.value());
    } else if (isFloating(value)) {
      return JsonValue.of(value.toDouble());
    } else if (value instanceof Value.Bytes bytes) {
      String text = Utf8.decode(bytes.bytes());
      return text != null ? JsonValue.of(text) : toJsonPart(value, type, env);
    } else if (value instanceof Value.Temporal) {
      return temporalJson(value, env);
    }
    return value.isNull() ? JsonValue.NULL : JsonValue.of(value.text());
  }

  /** As {@link #toJson}, for a value that goes into a document. There, bytes are never text. */
  public static JsonValue toJsonPart(Value value, SqlType type, Environment env) {
    boolean bit = type.kind() == TypeKind.BIT && !value.isNull();
    if (!bit && !(value instanceof Value.Bytes)) {
      return toJson(value, type, env);
    }
    // The text names the type by its number in the classic protocol.
    int code =
        switch (type.kind()) {
          case BIT -> 16;
          case TINYBLOB -> 249;
          case MEDIUMBLOB -> 250;
          case LONGBLOB -> 251;
          case BLOB -> 252;
          case BINARY -> 254;
          default -> 15;
        };
    String digits =
        Base64.getMimeEncoder(76, new byte[] {'\n'}).encodeToString(toBytes(value, type, env));
    return new JsonValue.Text(
        "base64:type" + code + ":" + digits, bit ? JsonValue.Origin.BIT : JsonValue.Origin.BLOB);
  }

  private static JsonValue temporalJson(Value value, Environment env) {
    if (value instanceof Value.Time time) {
      return new JsonValue.Text(
          new Value.Time(time.micros(), SqlType.MAX_FRACTION_DIGITS).text(), JsonValue.Origin.TIME);
    }
    TypeKind kind = SqlType.of(value).kind();
    return kind == TypeKind.DATE
        ? new JsonValue.Text(value.text(), JsonValue.Origin.DATE)
        : new JsonValue.Text(
            DateFields.of(local(value, env)).toDateTime(SqlType.MAX_FRACTION_DIGITS).text(),
            kind == TypeKind.TIMESTAMP ? JsonValue.Origin.TIMESTAMP : JsonValue.Origin.DATETIME);
  }

  /** The type by which an expression's values become JSON: a BOOLEAN column holds numbers. */
  public static SqlType jsonSourceType(Expr expr) {
    return expr.type().kind() == TypeKind.BOOLEAN && !expr.isCondition()
        ? SqlType.TINYINT
        : expr.type();
  }

  /**
   * A day of the calendar and a time in the session's zone, or else null. A TIME counts from today.
   */
  public static @Nullable Moment toMoment(Value value, Environment env) {
    return toMoment(value, env, fields -> false);
  }

  /** As {@link #toMoment}, but it also gives the irregular dates that pass the test. */
  public static @Nullable Moment toMoment(
      Value value, Environment env, Predicate<DateFields> irregular) {
    Moment moment = readMoment(value, env);
    if (moment != null && !moment.fields().isRegular() && !irregular.test(moment.fields())) {
      if (value instanceof Value.IrregularDate) {
        return null; // A value that a table may hold is no cause for complaint.
      }
      moment = null;
    }
    if (moment == null) {
      env.complain(ValueError.BAD_TEMPORAL.error("datetime", quoted(value)));
    } else if (!moment.complete()) {
      env.complain(
          ValueError.TRUNCATED_VALUE.error(moment.hasTime() ? "datetime" : "date", quoted(value)));
    }
    return moment;
  }

  /** For a function that needs no day of the calendar, such as MONTH. Null if it is no date. */
  public static @Nullable DateFields toFields(Value value, Environment env) {
    if (value instanceof Value.DateTime || value instanceof Value.Date) {
      return DateFields.of(value);
    }
    Moment moment =
        toMoment(
            value,
            env,
            fields ->
                value instanceof Value.IrregularDate
                    || (fields.hasZeroPart() && !fields.isZero())
                    || env.allows(fields));
    return moment == null ? null : moment.fields();
  }

  /** As {@link #toMoment}, without complaints, and with any irregular date. */
  public static @Nullable Moment readMoment(Value value, Environment env) {
    if (value instanceof Value.Date) {
      return new Moment(DateFields.of(value), false, 0, true);
    }
    if (value instanceof Value.IrregularDate date) {
      return new Moment(date.fields(), date.kind() != TypeKind.DATE, date.digits(), true);
    }
    if (local(value, env) instanceof Value.DateTime dateTime) {
      return new Moment(DateFields.of(dateTime), true, dateTime.digits(), true);
    }
    if (value instanceof Value.Time time) {
      LocalDateTime midnight = LocalDate.ofInstant(env.now(), env.zone()).atStartOfDay();
      return new Moment(
          DateFields.of(midnight.plusNanos(time.micros() * 1000)), true, time.digits(), true);
    }
    return isTextual(value)
        ? TemporalParser.moment(unquoted(value), env::zone)
        : TemporalParser.moment(value.toDecimal());
  }

  /**
   * A TIME in microseconds, held within its range; null if the value is no time, or a number beyond
   * that range.
   */
  public static @Nullable Span toSpan(Value value, Environment env) {
    Span span = readSpan(value, env);
    if (span == null || !span.complete() || Math.abs(span.micros()) > Temporals.MAX_TIME) {
      env.complain(ValueError.TRUNCATED_VALUE.error("time", quoted(value)));
    }
    boolean tooLargeANumber =
        span != null
            && Math.abs(span.micros()) >= Temporals.MAX_TIME + Temporals.SECOND
            && !isTextual(value);
    return span == null || tooLargeANumber
        ? null
        : new Span(Temporals.clampTime(span.micros()), span.digits(), true);
  }

  /** As {@link #toSpan}, without complaints or regard to range. */
  public static @Nullable Span readSpan(Value value, Environment env) {
    if (value instanceof Value.Time time) {
      return new Span(time.micros(), time.digits(), true);
    }
    if (value instanceof Value.Date) {
      return new Span(0, 0, true);
    }
    if (value instanceof Value.IrregularDate date) {
      return new Span(date.fields().microsOfDay(), date.digits(), true);
    }
    if (local(value, env) instanceof Value.DateTime dateTime) {
      return new Span(dateTime.microsOfDay(), dateTime.digits(), true);
    }
    return TemporalParser.span(
        isTextual(value) ? unquoted(value) : value.toDecimal().toPlainString(), env::zone);
  }

  /** A UUID, its 16 bytes, or its 32 digits with or without dashes and braces; otherwise null. */
  public static @Nullable UUID readUuid(Value value) {
    if (value instanceof Value.Uuid uuid) {
      return uuid.value();
    }
    if (value instanceof Value.Bytes bytes && bytes.bytes().length == 2 * Long.BYTES) {
      ByteBuffer halves = ByteBuffer.wrap(bytes.bytes());
      return new UUID(halves.getLong(), halves.getLong());
    }
    String text = unquoted(value);
    if (text.length() == 38 && text.startsWith("{") && text.endsWith("}")) {
      text = text.substring(1, 37);
    }
    String dashed = text;
    if (text.length() == 36 && IntStream.of(8, 13, 18, 23).allMatch(i -> dashed.charAt(i) == '-')) {
      text = text.replace("-", "");
    }
    if (text.length() != 32 || !text.chars().allMatch(HexFormat::isHexDigit)) {
      return null;
    }
    return new UUID(
        HexFormat.fromHexDigitsToLong(text, 0, 16), HexFormat.fromHexDigitsToLong(text, 16, 32));
  }
}
