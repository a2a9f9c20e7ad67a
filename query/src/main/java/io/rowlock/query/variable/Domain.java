package io.rowlock.query.variable;

import io.rowlock.sql.error.GeneralError;
import io.rowlock.sql.value.Temporals;
import io.rowlock.sql.value.Value;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.Locale;
import java.util.stream.IntStream;

/** The values that a variable can take. */
@FunctionalInterface
interface Domain {
  /** The value in its standard form. Fails if the variable cannot have it. */
  Value accept(String variable, Value value);

  /** As SHOW VARIABLES prints it. */
  default String show(Value value) {
    if (this == FLAG || this == OFF) {
      return value.isTrue() ? "ON" : "OFF";
    }
    return value.isNull() ? "" : value.text();
  }

  Domain FLAG =
      (variable, value) ->
          switch (value.text().toUpperCase(Locale.ROOT)) {
            case "1", "ON", "TRUE" -> Value.TRUE;
            case "0", "OFF", "FALSE" -> Value.FALSE;
            default -> throw VariableError.BAD_VALUE.error(variable, value.text());
          };

  /** A flag for what Rowlock does not do. */
  Domain OFF =
      (variable, value) -> {
        if (FLAG.accept(variable, value).isTrue()) {
          throw GeneralError.NOT_SUPPORTED.error(variable + " = ON");
        }
        return Value.FALSE;
      };

  /** Any unsigned number. */
  Domain COUNT = between(0, -1);

  /** Names of variables between commas, or {@code *} for all. */
  Domain NAMES =
      (variable, value) ->
          Value.of(
              text(1024).accept(variable, value).text().toLowerCase(Locale.ROOT).replace(" ", ""));

  Domain TIME_ZONE =
      (variable, value) -> {
        zoneOf(value.text());
        return Value.of(value.text());
      };

  /** A number outside the range becomes the nearest inside. The ends are unsigned. */
  static Domain between(long min, long max) {
    return (variable, value) -> {
      if (!(value instanceof Value.Int || value instanceof Value.Unsigned)) {
        throw VariableError.BAD_TYPE.error(variable);
      }
      long asked =
          value instanceof Value.Unsigned unsigned ? unsigned.bits() : Math.max(0, value.toLong());
      if (Long.compareUnsigned(asked, max) > 0) {
        return Value.ofUnsigned(max);
      }
      return Value.ofUnsigned(Long.compareUnsigned(asked, min) < 0 ? min : asked);
    };
  }

  /** Likewise, with six digits after the point. */
  static Domain between(BigDecimal min, BigDecimal max) {
    return (variable, value) -> {
      if (value.isNull() || value instanceof Value.Text || value instanceof Value.Bytes) {
        throw VariableError.BAD_TYPE.error(variable);
      }
      return Value.of(
          BigDecimal.valueOf(value.toDouble()).max(min).min(max).setScale(6, RoundingMode.HALF_UP));
    };
  }

  static Domain text(int maxCharacters) {
    return (variable, value) -> {
      if (value.isNull()) {
        throw VariableError.BAD_VALUE.error(variable, "NULL");
      }
      if (!(value instanceof Value.Text || value instanceof Value.Bytes)) {
        throw VariableError.BAD_TYPE.error(variable);
      }
      if (value.text().length() > maxCharacters) {
        throw VariableError.TOO_LONG.error(variable, maxCharacters);
      }
      return Value.of(value.text());
    };
  }

  /** One of the words, by name or by its place from 0. */
  static Domain oneOf(String... words) {
    return (variable, value) ->
        IntStream.range(0, words.length)
            .filter(
                i ->
                    words[i].equalsIgnoreCase(value.text())
                        || value.text().equals(Integer.toString(i)))
            .mapToObj(i -> Value.of(words[i]))
            .findFirst()
            .orElseThrow(() -> VariableError.BAD_VALUE.error(variable, value.text()));
  }

  static ZoneId zoneOf(String name) {
    try {
      return Temporals.zone(name);
    } catch (DateTimeException unknown) {
      throw VariableError.UNKNOWN_TIME_ZONE.error(name);
    }
  }
}
