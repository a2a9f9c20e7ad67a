package io.rowlock.sql.function.time;

import io.rowlock.sql.convert.Coercions;
import io.rowlock.sql.convert.TemporalParser;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.expr.SqlMode;
import io.rowlock.sql.function.call.Arguments;
import io.rowlock.sql.function.call.FunctionError;
import io.rowlock.sql.value.DateFields;
import io.rowlock.sql.value.Numbers;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Temporals;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import io.rowlock.sql.value.ValueError;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.util.Locale;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * One run of STR_TO_DATE: reads a text by a format. Whatever does not fit throws DateTimeException.
 */
final class DateScanner {
  private final String text;
  private int at;
  private int year;
  private boolean hasYear;
  private int month;
  private int day;
  private int dayOfYear;
  private int week;
  private char weekSpecifier;
  private char weekYearSpecifier;
  private @Nullable DayOfWeek weekday;
  private int hour;
  private int minute;
  private int second;
  private int micros;
  private boolean twelveHours;
  private boolean afternoon;

  private DateScanner(String text) {
    this.text = text;
  }

  static Expr build(Arguments args) {
    SqlType type = resultType(args.constant(1));
    return args.partial(
        type,
        in -> {
          DateScanner scanner = new DateScanner(in.text(0).strip());
          try {
            scanner.scan(in.text(1));
            Value result = scanner.result(type, in.env());
            if (scanner.at < scanner.text.length()) {
              in.env()
                  .complain(
                      ValueError.TRUNCATED_VALUE.error(
                          type.kind().name().toLowerCase(Locale.ROOT),
                          Coercions.quoted(in.value(0))));
            }
            return result;
          } catch (DateTimeException mismatch) {
            return in.fail(
                FunctionError.WRONG_VALUE.error(
                    "datetime", Coercions.quoted(in.value(0)), in.name()));
          }
        });
  }

  private static SqlType resultType(@Nullable Value constantFormat) {
    if (constantFormat == null) {
      return SqlType.datetime(SqlType.MAX_FRACTION_DIGITS);
    }
    String format = constantFormat.text().replace("%%", "");
    int digits = uses(format, "f") ? SqlType.MAX_FRACTION_DIGITS : 0;
    if (!uses(format, DateFormatting.TIME_SPECIFIERS)) {
      return SqlType.DATE;
    }
    return uses(format, DateFormatting.DATE_SPECIFIERS)
        ? SqlType.datetime(digits)
        : SqlType.time(digits);
  }

  private static boolean uses(String format, String specifiers) {
    return specifiers.chars().anyMatch(specifier -> format.contains("%" + (char) specifier));
  }

  private void scan(String format) {
    int next = 0;
    while (next < format.length() && at < text.length()) {
      char c = format.charAt(next++);
      while (Character.isWhitespace(text.charAt(at))) {
        at++;
      }
      if (c == '%' && next < format.length()) {
        field(format.charAt(next++));
      } else if (!Character.isWhitespace(c)) {
        require(accept(String.valueOf(c)));
      }
    }
  }

  private void field(char specifier) {
    int start = at;
    switch (specifier) {
      case 'Y', 'y' -> {
        hasYear = true;
        year = number(specifier == 'Y' ? 4 : 2);
        year = at - start <= 2 ? TemporalParser.fullYear(year) : year;
      }
      case 'm', 'c' -> month = number(2);
      case 'M', 'b' -> month = named(Month.values(), specifier == 'b').getValue();
      case 'W', 'a' -> weekday = named(DayOfWeek.values(), specifier == 'a');
      case 'w' -> {
        int number = number(1);
        require(number < 7);
        weekday = DayOfWeek.SUNDAY.plus(number);
      }
      case 'd', 'e' -> day = number(2);
      case 'D' -> {
        day = number(2);
        at = Math.min(text.length(), at + 2);
      }
      case 'j' -> dayOfYear = number(3);
      case 'H', 'k', 'h', 'I', 'l' -> {
        hour = number(2);
        twelveHours = specifier != 'H' && specifier != 'k';
      }
      case 'i' -> minute = number(2);
      case 'S', 's' -> second = number(2);
      case 'f' -> micros = number(6) * (int) Math.pow(10, 6 - (at - start));
      case 'p' -> {
        afternoon = accept("PM");
        require(twelveHours && (afternoon || accept("AM")));
      }
      case 'T' -> scan("%H:%i:%s");
      case 'r' -> scan("%h:%i:%s %p");
      case 'U', 'u', 'V', 'v' -> {
        weekSpecifier = specifier;
        week = number(2);
      }
      case 'X', 'x' -> {
        weekYearSpecifier = specifier;
        hasYear = true;
        year = number(4);
      }
      case '#' -> skip(Character::isDigit);
      case '@' -> skip(Character::isLetter);
      case '.' -> skip(c -> !Character.isLetterOrDigit(c) && !Character.isWhitespace(c));
      default -> require(accept(String.valueOf(specifier)));
    }
  }

  private Value result(SqlType type, Environment env) {
    require(!twelveHours || (hour >= 1 && hour <= 12));
    LocalTime time =
        LocalTime.of(
            twelveHours ? hour % 12 + (afternoon ? 12 : 0) : hour, minute, second, micros * 1000);
    if (type.kind() == TypeKind.TIME) {
      return new Value.Time(time.toNanoOfDay() / 1000, type.scale());
    }
    DateFields date =
        weekSpecifier != 0 && weekday != null
            ? dayOfWeek(weekday)
            : dayOfYear > 0
                ? DateFields.of(LocalDate.ofYearDay(year, dayOfYear).atStartOfDay())
                : DateFields.of(year, month, day, 0, 0, 0, 0);
    if (date == null
        || !(date.isRegular() ? hasYear || !env.has(SqlMode.NO_ZERO_DATE) : env.allows(date))) {
      throw new DateTimeException("no such day");
    }
    return type.kind() == TypeKind.DATE
        ? date.toDate()
        : date.withTime(time.toNanoOfDay() / 1000).toDateTime(type.scale());
  }

  /**
   * Weeks by %V and %v belong to the years by %X and %x, and those by %U and %u to the calendar's.
   */
  private DateFields dayOfWeek(DayOfWeek wanted) {
    char yearSpecifier = weekSpecifier == 'V' ? 'X' : weekSpecifier == 'v' ? 'x' : 0;
    require(weekYearSpecifier == yearSpecifier && week <= 53 && (week > 0 || yearSpecifier == 0));
    LocalDateTime found =
        Week.day(year, week, wanted, "UuVv".indexOf(weekSpecifier)).atStartOfDay();
    require(Temporals.inRange(found));
    return DateFields.of(found);
  }

  private void skip(IntPredicate kind) {
    while (at < text.length() && kind.test(text.charAt(at))) {
      at++;
    }
  }

  private int number(int maxDigits) {
    int start = at;
    while (at < text.length() && at - start < maxDigits && Numbers.isDigit(text.charAt(at))) {
      at++;
    }
    require(at > start);
    return Integer.parseInt(text, start, at, 10);
  }

  private <T extends Enum<T>> T named(T[] choices, boolean abbreviated) {
    for (T choice : choices) {
      if (accept(abbreviated ? choice.name().substring(0, 3) : choice.name())) {
        return choice;
      }
    }
    throw new DateTimeException("no such name");
  }

  private boolean accept(String word) {
    boolean found = text.regionMatches(true, at, word, 0, word.length());
    at += found ? word.length() : 0;
    return found;
  }

  private static void require(boolean fits) {
    if (!fits) {
      throw new DateTimeException("the text does not fit the format");
    }
  }
}
