package io.rowlock.query.variable;

import io.rowlock.sql.error.GeneralError;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.Temporals;
import io.rowlock.sql.value.Value;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.Locale;
import java.util.stream.IntStream;

/** The values that a variable can take. */
@FunctionalInterface
interface Domain {
  /** The value in its standard form. Fails if the variable cannot have it. */
  Value accept(String variable, Value value);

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
  Domain COUNT =
      (variable, value) ->
          value instanceof Value.Unsigned
              ? value
              : between(0, Long.MAX_VALUE).accept(variable, value);

  Domain COLLATION = (variable, value) -> Value.of(Collation.named(value.text()).name());

  Domain TIME_ZONE =
      (variable, value) -> {
        zoneOf(value.text());
        return Value.of(value.text());
      };

  /**
   * Clients' text is always UTF-8. NULL is how a client says that results are not to be converted.
   */
  Domain UTF8 =
      (variable, value) -> {
        if (!value.isNull() && !Collation.ofCharacterSet(value.text()).name().startsWith("utf8")) {
          throw GeneralError.NOT_SUPPORTED.error(variable + " other than utf8mb4");
        }
        return Value.of("utf8mb4");
      };

  /** A number outside the range becomes the nearest inside. */
  static Domain between(long min, long max) {
    return (variable, value) -> {
      if (!(value instanceof Value.Int || value instanceof Value.Unsigned)) {
        throw VariableError.BAD_TYPE.error(variable);
      }
      return Value.ofUnsigned(
          value.toDouble() >= (double) max ? max : Math.max(min, value.toLong()));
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
