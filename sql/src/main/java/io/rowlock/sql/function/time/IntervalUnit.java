package io.rowlock.sql.function.time;

import io.rowlock.sql.function.call.Arguments;
import io.rowlock.sql.function.call.FunctionError;
import io.rowlock.sql.function.call.Operands;
import io.rowlock.sql.value.Numbers;
import io.rowlock.sql.value.Temporals;
import java.math.BigDecimal;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The units of INTERVAL, EXTRACT and TIMESTAMPDIFF. A compound one spans several fields. */
record IntervalUnit(List<Field> fields) {
  /** A simple unit: so many months, or so many microseconds. */
  enum Field {
    YEAR(12, 0),
    QUARTER(3, 0),
    MONTH(1, 0),
    WEEK(0, 7 * Temporals.DAY),
    DAY(0, Temporals.DAY),
    HOUR(0, Temporals.HOUR),
    MINUTE(0, Temporals.MINUTE),
    SECOND(0, Temporals.SECOND),
    MICROSECOND(0, 1);

    private final int months;
    private final long micros;

    Field(int months, long micros) {
      this.months = months;
      this.micros = micros;
    }

    /** In months or in microseconds, whichever it counts. */
    long size() {
      return months + micros;
    }
  }

  private static final Map<String, IntervalUnit> BY_NAME = allUnits();

  private static Map<String, IntervalUnit> allUnits() {
    Map<String, IntervalUnit> units = new HashMap<>();
    for (Field field : Field.values()) {
      units.put(field.name(), new IntervalUnit(List.of(field)));
    }
    units.put("YEAR_MONTH", new IntervalUnit(List.of(Field.YEAR, Field.MONTH)));
    List<Field> clock = List.copyOf(EnumSet.range(Field.DAY, Field.MICROSECOND));
    for (int first = 0; first < clock.size(); first++) {
      for (int last = first + 1; last < clock.size(); last++) {
        units.put(
            clock.get(first) + "_" + clock.get(last),
            new IntervalUnit(clock.subList(first, last + 1)));
      }
    }
    return Map.copyOf(units);
  }

  static IntervalUnit of(Arguments args, int index) {
    IntervalUnit unit =
        BY_NAME.get(args.word(index).toUpperCase(Locale.ROOT).replace("SQL_TSI_", ""));
    if (unit == null) {
      throw FunctionError.WRONG_ARGUMENTS.error(args.name());
    }
    return unit;
  }

  Field first() {
    return fields.get(0);
  }

  Field last() {
    return fields.get(fields.size() - 1);
  }

  boolean countsMonths() {
    return first().months > 0;
  }

  boolean countsWholeDays() {
    return countsMonths() || last().micros >= Temporals.DAY;
  }

  /** An amount of this unit in months or microseconds; null if it has too many parts. */
  @Nullable BigDecimal amount(Operands in, int index) {
    if (fields.size() > 1) {
      return compound(in.text(index).strip());
    }
    BigDecimal count =
        first() == Field.SECOND ? in.decimal(index) : BigDecimal.valueOf(in.integer(index));
    return count.multiply(BigDecimal.valueOf(first().size()));
  }

  /** Runs of digits fill the fields from the right; the microseconds are a fraction. */
  private @Nullable BigDecimal compound(String text) {
    String[] parts =
        text.replaceFirst("^\\D+", "")
            .replaceFirst("(?<=\\d)\\D++$", "")
            .split("\\D+", fields.size() + 1);
    if (parts.length > fields.size()) {
      return null;
    }
    BigDecimal sum = BigDecimal.ZERO;
    for (int i = 0; i < parts.length; i++) {
      Field field = fields.get(fields.size() - parts.length + i);
      String digits =
          field == Field.MICROSECOND
              ? parts[i] + "0".repeat(Math.max(0, 6 - parts[i].length()))
              : parts[i];
      sum =
          sum.add(Numbers.parseInteger(digits).value().multiply(BigDecimal.valueOf(field.size())));
    }
    return text.startsWith("-") ? sum.negate() : sum;
  }
}
