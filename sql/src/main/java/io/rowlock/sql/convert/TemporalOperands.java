package io.rowlock.sql.convert;

import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.value.DateFields;
import io.rowlock.sql.value.Numbers;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Temporals;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import io.rowlock.sql.value.ValueError;
import java.math.BigDecimal;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * Places what a date or a time is compared with among the values of the type that they are compared
 * as. The result is for comparing only, since it may be beyond the range of that type.
 */
final class TemporalOperands {
  /** The least number that MySQL reads as a date, which is 2000-01-01. */
  private static final BigDecimal FIRST_DATE = BigDecimal.valueOf(101);

  private static final long LAST_OF_DAY = Temporals.DAY - 1;
  private static final long BEYOND_TIMES = Temporals.MAX_TIME + Temporals.SECOND;
  private static final long CLOCK_DIGITS = 1_000_000;

  private TemporalOperands() {}

  /** Null for text that has no place. */
  static @Nullable Value place(Value value, Comparison comparison, Environment env) {
    SqlType type = comparison.type();
    if (type.kind() == TypeKind.TIME) {
      return time(value, env);
    }
    if (value instanceof Value.Timestamp instant && type.kind() == TypeKind.TIMESTAMP) {
      return new Value.Timestamp(instant.epochMicros(), type.scale());
    }
    if (value instanceof Value.DateTime local) {
      return type.kind() == TypeKind.DATETIME
          ? new Value.DateTime(local.micros(), type.scale())
          : new Value.Timestamp(Temporals.micros(local, env.zone()), type.scale());
    }
    DateFields fields = fields(value, comparison.subject(), env);
    if (fields == null) {
      return null;
    }
    Value fitted = Casts.fit(fields, type, env);
    return fitted != null ? fitted : instantBeforeNextDay(fields, env);
  }

  private static @Nullable DateFields fields(Value value, TypeKind subject, Environment env) {
    TemporalParser.Moment moment = Coercions.readMoment(value, env);
    if (Coercions.isTextual(value)) {
      if (moment == null || !(moment.fields().isRegular() || env.allows(moment.fields()))) {
        return null;
      }
      if (!moment.complete()) {
        env.complain(ValueError.TRUNCATED_VALUE.error("datetime", Coercions.quoted(value)));
      }
      return moment.fields();
    }
    if (moment != null
        && (value instanceof Value.Temporal
            || !value.isTrue()
            || value.toDecimal().compareTo(FIRST_DATE) >= 0)) {
      return moment.fields();
    }
    env.complain(ValueError.BAD_TEMPORAL.error("datetime", Coercions.quoted(value)));
    BigDecimal digits = value.toDecimal().movePointRight(subject == TypeKind.DATE ? 6 : 0);
    return lastDateUpTo(Numbers.saturate(digits));
  }

  /** A number that is no date is compared with the digits of dates, as YYYYMMDDhhmmss. */
  private static DateFields lastDateUpTo(long digits) {
    long date = digits / CLOCK_DIGITS;
    if (digits < 0 || date / 10_000 > Temporals.MAX_YEAR) {
      return new DateFields(digits < 0 ? -1 : Temporals.MAX_YEAR + 1, 0, 0, 0);
    }
    int year = (int) (date / 10_000);
    int month = (int) (date / 100 % 100);
    int day = (int) (date % 100);
    return month > 12 || day > 31
        ? new DateFields(year, Math.min(month, 12), 31, LAST_OF_DAY)
        : new DateFields(
            year, month, day, Math.min(LAST_OF_DAY, lastTimeUpTo(digits % CLOCK_DIGITS)));
  }

  private static long lastTimeUpTo(long digits) {
    long seconds = Math.min(digits % 100 * Temporals.SECOND, Temporals.MINUTE - 1);
    long withinHour = Math.min(digits / 100 % 100 * Temporals.MINUTE + seconds, Temporals.HOUR - 1);
    return Math.min(digits / 10_000, Integer.MAX_VALUE) * Temporals.HOUR + withinHour;
  }

  /** A day that the calendar lacks has no instant, so it stands at the end of the day before it. */
  private static Value instantBeforeNextDay(DateFields irregular, Environment env) {
    if (irregular.year() < 0) {
      return new Value.IrregularDate(irregular, TypeKind.TIMESTAMP, SqlType.MAX_FRACTION_DIGITS);
    }
    LocalDate month = LocalDate.of(irregular.year(), Math.max(1, irregular.month()), 1);
    LocalDate next = irregular.hasZeroPart() ? month : month.plusMonths(1);
    return new Value.Timestamp(
        Temporals.micros(next.atStartOfDay(), env.zone()) - 1, SqlType.MAX_FRACTION_DIGITS);
  }

  private static @Nullable Value time(Value value, Environment env) {
    TemporalParser.Span span = Coercions.readSpan(value, env);
    boolean text = Coercions.isTextual(value);
    if (span != null && span.complete()) {
      return new Value.Time(span.micros(), SqlType.MAX_FRACTION_DIGITS);
    }
    if (text && span == null && value.text().matches("(?s)[-0-9].*")) {
      return null;
    }
    env.complain(ValueError.TRUNCATED_VALUE.error("time", Coercions.quoted(value)));
    long micros;
    if (!text) {
      micros = value.toDecimal().signum() * lastTimeUpTo(Numbers.saturate(value.toDecimal().abs()));
    } else if (span != null) {
      micros = span.micros();
    } else {
      // MySQL compares such text with the text of the time, which starts with a digit or a minus.
      micros = value.text().compareTo("0") < 0 ? -BEYOND_TIMES : BEYOND_TIMES;
    }
    return new Value.Time(micros, SqlType.MAX_FRACTION_DIGITS);
  }
}
