package io.rowlock.sql.value;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.YearMonth;
import org.jspecify.annotations.Nullable;

/**
 * A date and a time of day as they are written. They need not name a day of the calendar: MySQL
 * also has the zero date 0000-00-00, dates with a zero month or day, and days such as 2021-02-31.
 */
public record DateFields(int year, int month, int day, long microsOfDay) {
  public static final DateFields ZERO = new DateFields(0, 0, 0, 0);

  /** With room for the zero month and the zero day. */
  private static final int MONTH_SLOTS = 13;

  private static final int DAY_SLOTS = 32;

  /** Ranks count from this year, so that those of usual dates are small. */
  private static final int RANK_YEAR = 1970;

  /** The fields, or null if one is beyond its range. Any month may have 31 days. */
  public static @Nullable DateFields of(
      int year, int month, int day, int hour, int minute, int second, long microsecond) {
    boolean inRange =
        (year | month | day | hour | minute | second | microsecond) >= 0
            && year <= Temporals.MAX_YEAR
            && month < MONTH_SLOTS
            && day < DAY_SLOTS
            && hour < 24
            && minute < 60
            && second < 60
            && microsecond < Temporals.SECOND;
    long clock =
        hour * Temporals.HOUR + minute * Temporals.MINUTE + second * Temporals.SECOND + microsecond;
    return inRange ? new DateFields(year, month, day, clock) : null;
  }

  public static DateFields of(LocalDateTime value) {
    return of(value.toLocalDate(), Temporals.microsOfDay(value));
  }

  private static DateFields of(LocalDate date, long microsOfDay) {
    return new DateFields(date.getYear(), date.getMonthValue(), date.getDayOfMonth(), microsOfDay);
  }

  /** Those of any DATE or DATETIME. A TIMESTAMP must have gone through {@link Value#inZone}. */
  public static DateFields of(Value value) {
    if (value instanceof Value.Date date) {
      return of(date.value(), 0);
    }
    return value instanceof Value.DateTime dateTime
        ? of(dateTime.date().value(), dateTime.microsOfDay())
        : ((Value.IrregularDate) value).fields();
  }

  /** The reverse of {@link #rank}. */
  static DateFields ofRank(long rank) {
    long days = Math.floorDiv(rank, Temporals.DAY);
    long months = Math.floorDiv(days, DAY_SLOTS);
    return new DateFields(
        (int) Math.floorDiv(months, MONTH_SLOTS) + RANK_YEAR,
        Math.floorMod(months, MONTH_SLOTS),
        Math.floorMod(days, DAY_SLOTS),
        Math.floorMod(rank, Temporals.DAY));
  }

  /** A number that orders dates by their fields. It is stored in keys. */
  long dayRank() {
    return ((long) (year - RANK_YEAR) * MONTH_SLOTS + month) * DAY_SLOTS + day;
  }

  /** As {@link #dayRank}, with the time of day. */
  long rank() {
    return dayRank() * Temporals.DAY + microsOfDay;
  }

  public int hour() {
    return (int) (microsOfDay / Temporals.HOUR);
  }

  public int minute() {
    return (int) (microsOfDay / Temporals.MINUTE % 60);
  }

  public int second() {
    return (int) (microsOfDay / Temporals.SECOND % 60);
  }

  public int microsecond() {
    return (int) (microsOfDay % Temporals.SECOND);
  }

  /** Whether the calendar has the day. */
  public boolean isRegular() {
    return !hasZeroPart() && (day <= 28 || day <= YearMonth.of(year, month).lengthOfMonth());
  }

  /** Whether the date is 0000-00-00, at any time of day. */
  public boolean isZero() {
    return (year | month | day) == 0;
  }

  public boolean hasZeroPart() {
    return month == 0 || day == 0;
  }

  public DateFields withTime(long micros) {
    return new DateFields(year, month, day, micros);
  }

  /** Throws DateTimeException unless it {@link #isRegular}. */
  public LocalDateTime toLocal() {
    return LocalDate.of(year, month, day).atTime(LocalTime.ofNanoOfDay(microsOfDay * 1000));
  }

  /** As a DATE, without the time of day. */
  public Value toDate() {
    return isRegular()
        ? Value.of(LocalDate.of(year, month, day))
        : new Value.IrregularDate(withTime(0), TypeKind.DATE, 0);
  }

  /** As a DATETIME that shows a fraction only if it has one. */
  public Value toDateTime() {
    return toDateTime(microsecond() == 0 ? 0 : SqlType.MAX_FRACTION_DIGITS);
  }

  /** As a DATETIME that shows so many digits of a second, of which it must have no more. */
  public Value toDateTime(int digits) {
    return isRegular()
        ? new Value.DateTime(toLocal(), digits)
        : new Value.IrregularDate(this, TypeKind.DATETIME, digits);
  }

  String dateText() {
    return Temporals.padded(year, 4)
        + "-"
        + Temporals.padded(month, 2)
        + "-"
        + Temporals.padded(day, 2);
  }
}
