package io.rowlock.sql.function.time;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.TemporalAdjusters;
import java.time.temporal.WeekFields;

/**
 * MySQL's eight ways to number weeks. Odd modes start on Monday. Modes 1, 3, 4 and 6 begin with the
 * first week that has four days in the year, the others with the first whole week. Modes 2, 3, 6
 * and 7 have no week 0: those days belong to the last week of the year before.
 */
final class Week {
  private Week() {}

  static int number(LocalDate date, long mode) {
    return date.get(
        (mode & 2) != 0 ? fields(mode).weekOfWeekBasedYear() : fields(mode).weekOfYear());
  }

  /** The year that the date's week belongs to, when there is no week 0. */
  static int year(LocalDate date, long mode) {
    return date.get(fields(mode).weekBasedYear());
  }

  /** A day of the week with the number, where week 0 is the one before the first. */
  static LocalDate day(int year, int week, DayOfWeek day, long mode) {
    WeekFields fields = fields(mode);
    return LocalDate.of(year, 1, fields.getMinimalDaysInFirstWeek())
        .with(TemporalAdjusters.previousOrSame(fields.getFirstDayOfWeek()))
        .plusWeeks(week - 1L)
        .with(TemporalAdjusters.nextOrSame(day));
  }

  private static WeekFields fields(long mode) {
    boolean monday = (mode & 1) != 0;
    return WeekFields.of(
        monday ? DayOfWeek.MONDAY : DayOfWeek.SUNDAY, monday == ((mode & 4) == 0) ? 4 : 7);
  }
}
