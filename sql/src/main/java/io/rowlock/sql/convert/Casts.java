package io.rowlock.sql.convert;

import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.json.JsonParser;
import io.rowlock.sql.value.CharacterSet;
import io.rowlock.sql.value.DateFields;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Temporals;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import io.rowlock.sql.value.ValueError;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** CAST, which also widens a value to a type that {@link SqlType#common} found. */
public final class Casts {
  /** Stands for the column in messages. */
  private static final String NAME = "cast";

  private Casts() {}

  /** A value that conforms to the target type: NULL for NULL, or for what is no date or time. */
  public static Value convert(Value value, SqlType from, SqlType to, Environment env) {
    if (value.isNull() || (from.kind() == to.kind() && from.equals(to))) {
      return value;
    }
    return switch (to.kind()) {
      case BOOLEAN -> bool(value, env);
      case BIGINT -> NumericRange.integer(to, bits(Coercions.numberOf(value, from), to, env));
      case DECIMAL -> decimal(Coercions.toDecimal(Coercions.numberOf(value, from), env), to, env);
      case DOUBLE -> Value.of(Coercions.toDouble(Coercions.numberOf(value, from), env));
      case CHAR, VARCHAR, TINYTEXT, TEXT, MEDIUMTEXT, LONGTEXT -> text(value, from, to, env);
      case BINARY, VARBINARY, TINYBLOB, BLOB, MEDIUMBLOB, LONGBLOB ->
          bytes(Coercions.toBytes(value, from, env), to, env);
      case DATE, DATETIME, TIMESTAMP -> moment(value, to, env);
      case TIME -> time(value, to, env);
      case JSON -> json(value, from, env);
      default -> new ValueAssignment(NAME, to).convert(value, from, 1, env);
    };
  }

  private static Value bool(Value value, Environment env) {
    if (value instanceof Value.Text text
        && (text.text().equalsIgnoreCase("true") || text.text().equalsIgnoreCase("false"))) {
      return Value.of(Boolean.parseBoolean(text.text()));
    }
    return Value.of(Coercions.isTrue(value, env));
  }

  /** Integers and text wrap around between signed and unsigned; fractions stop at the limit. */
  private static long bits(Value value, SqlType to, Environment env) {
    boolean wraps = to.unsigned() || value instanceof Value.Unsigned || Coercions.isTextual(value);
    return wraps ? Coercions.toBits(value, env) : Coercions.toLong(value, env);
  }

  private static Value decimal(BigDecimal number, SqlType to, Environment env) {
    BigDecimal rounded = number.setScale(to.scale(), RoundingMode.HALF_UP);
    if (rounded.precision() <= to.length()) {
      return Value.of(rounded);
    }
    env.complain(ValueError.OUT_OF_RANGE.error(NAME, 1));
    return Value.of(NumericRange.of(to).clamp(rounded));
  }

  private static Value text(Value value, SqlType from, SqlType to, Environment env) {
    CharacterSet set = to.collation().characterSet();
    String text =
        value instanceof Value.Bytes bytes
            ? set.decode(bytes.bytes())
            : set.restrict(Coercions.toText(value, from, env));
    if (text == null) {
      byte[] bytes = value.bytes();
      env.complain(
          ValueError.INVALID_CHARACTERS.error(
              set.sqlName(),
              HexFormat.of().withUpperCase().formatHex(bytes, 0, Math.min(bytes.length, 32))));
      return Value.NULL;
    }
    if (to.kind().isLob()
        || text.length() <= to.length()
        || text.codePointCount(0, text.length()) <= to.length()) {
      return Value.of(text);
    }
    env.complain(
        ValueError.TRUNCATED_VALUE.error("CHAR(" + to.length() + ")", Coercions.quoted(value)));
    return Value.of(text.substring(0, text.offsetByCodePoints(0, to.length())));
  }

  private static Value bytes(byte[] bytes, SqlType to, Environment env) {
    boolean tooLong = !to.kind().isLob() && bytes.length > to.length();
    if (tooLong) {
      env.complain(
          ValueError.TRUNCATED_VALUE.error(
              "BINARY(" + to.length() + ")", Coercions.quoted(Value.of(bytes))));
    }
    if (to.kind() == TypeKind.BINARY) {
      env.expect(to.length());
    }
    return Value.of(
        tooLong || to.kind() == TypeKind.BINARY ? Arrays.copyOf(bytes, to.length()) : bytes);
  }

  private static Value moment(Value value, SqlType to, Environment env) {
    if (value instanceof Value.DateTime dateTime && to.kind() == TypeKind.DATE) {
      return dateTime.date();
    }
    if (value instanceof Value.DateTime dateTime
        && to.kind() == TypeKind.DATETIME
        && dateTime.digits() <= to.scale()) {
      return new Value.DateTime(dateTime.micros(), to.scale());
    }
    if (value instanceof Value.Timestamp instant && to.kind() == TypeKind.TIMESTAMP) {
      return Temporals.at(Temporals.round(instant.epochMicros(), to.scale()), to);
    }
    TemporalParser.Moment moment =
        Coercions.toMoment(
            value, env, fields -> value instanceof Value.IrregularDate || env.allows(fields));
    if (moment == null) {
      return Value.NULL;
    }
    Value converted = fit(moment.fields(), to, env);
    if (converted == null) {
      env.complain(ValueError.BAD_TEMPORAL.error("datetime", Coercions.quoted(value)));
      return Value.NULL;
    }
    return converted;
  }

  /** The fields, rounded, as a value of a type with a date; null if the type has no such value. */
  static @Nullable Value fit(DateFields fields, SqlType to, Environment env) {
    if (to.kind() == TypeKind.DATE) {
      return fields.toDate();
    }
    if (!fields.isRegular()) {
      if (to.kind() == TypeKind.TIMESTAMP) {
        return fields.equals(DateFields.ZERO) ? Temporals.zero(to) : null;
      }
      long clock = Temporals.round(fields.microsOfDay(), to.scale());
      return clock < Temporals.DAY ? fields.withTime(clock).toDateTime(to.scale()) : null;
    }
    LocalDateTime rounded =
        Temporals.dateTime(Temporals.round(Temporals.micros(fields.toLocal()), to.scale()));
    if (!Temporals.inRange(rounded)) {
      return null;
    }
    return to.kind() == TypeKind.DATETIME
        ? new Value.DateTime(rounded, to.scale())
        : Temporals.at(Temporals.micros(rounded, env.zone()), to);
  }

  private static Value time(Value value, SqlType to, Environment env) {
    TemporalParser.Span span = Coercions.toSpan(value, env);
    return span == null
        ? Value.NULL
        : Temporals.at(Temporals.roundTime(span.micros(), to.scale()), to);
  }

  private static Value json(Value value, SqlType from, Environment env) {
    if (value instanceof Value.Text text) {
      env.charge(text.text().length());
      return Value.of(
          JsonParser.parse(text.text(), JsonParser.Problem.inArgument(1, "cast_as_json")));
    }
    return Value.of(Coercions.toJsonPart(value, from, env));
  }
}
