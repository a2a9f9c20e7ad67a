package io.rowlock.sql.function.time;

import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.function.call.Arguments;
import io.rowlock.sql.function.call.FunctionError;
import io.rowlock.sql.function.call.Operands;
import io.rowlock.sql.function.call.Registry;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.DateFields;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Temporals;
import io.rowlock.sql.value.Value;
import java.time.LocalDate;
import java.time.Month;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** DATE_FORMAT, TIME_FORMAT and STR_TO_DATE, with English names. */
public final class DateFormatting {
  /** The specifiers that need a date, and those that need a time. */
  static final String DATE_SPECIFIERS = "abcDdejMmUuVvWwXxYy";

  static final String TIME_SPECIFIERS = "fHhIiklprSsT";

  /** The most characters that one character of a format becomes. */
  private static final int MAX_GROWTH = 7;

  private record NamedFormat(String date, String dateTime, String time) {}

  private static final NamedFormat ISO =
      new NamedFormat("%Y-%m-%d", "%Y-%m-%d %H:%i:%s", "%H:%i:%s");
  private static final Map<String, NamedFormat> NAMED_FORMATS =
      Map.of(
          "ISO",
          ISO,
          "JIS",
          ISO,
          "USA",
          new NamedFormat("%m.%d.%Y", "%Y-%m-%d %H.%i.%s", "%h:%i:%s %p"),
          "EUR",
          new NamedFormat("%d.%m.%Y", "%Y-%m-%d %H.%i.%s", "%H.%i.%s"),
          "INTERNAL",
          new NamedFormat("%Y%m%d", "%Y%m%d%H%i%s", "%H%i%s"));

  private DateFormatting() {}

  public static void register(Registry registry) {
    registry.add("date_format", 2, 2, DateFormatting::formatDate);
    registry.add(
        "time_format",
        2,
        2,
        args ->
            args.partial(
                resultType(args),
                in -> TimeArguments.withTime(in, 0, micros -> format(in, null, micros))));
    registry.add(
        "get_format", 2, 2, args -> args.partial(SqlType.varchar(17), DateFormatting::namedFormat));
    registry.add("str_to_date", 2, 2, DateScanner::build);
  }

  private static Value namedFormat(Operands in) {
    NamedFormat format = NAMED_FORMATS.get(in.text(1).toUpperCase(Locale.ROOT));
    if (format == null) {
      return Value.NULL;
    }
    return Value.of(
        switch (in.text(0)) {
          case "DATE" -> format.date;
          case "TIME" -> format.time;
          case "DATETIME", "TIMESTAMP" -> format.dateTime;
          default -> throw FunctionError.WRONG_ARGUMENTS.error(in.name());
        });
  }

  static Expr formatDate(Arguments args) {
    return args.partial(
        resultType(args),
        in -> TimeArguments.withFields(in, 0, at -> format(in, at, at.microsOfDay())));
  }

  private static SqlType resultType(Arguments args) {
    return SqlType.string(args.length(1) * MAX_GROWTH, Collation.DEFAULT);
  }

  /** Such as Monday or January. */
  static String name(Enum<?> dayOrMonth) {
    return dayOrMonth.name().charAt(0) + dayOrMonth.name().substring(1).toLowerCase(Locale.ROOT);
  }

  private static Value format(Operands in, @Nullable DateFields date, long micros) {
    String format = in.text(1);
    StringBuilder out = new StringBuilder(micros < 0 ? "-" : "");
    int at = 0;
    while (at < format.length()) {
      char c = format.charAt(at++);
      if (c != '%' || at == format.length()) {
        out.append(c);
        continue;
      }
      char specifier = format.charAt(at++);
      String field =
          DATE_SPECIFIERS.indexOf(specifier) < 0
              ? timeField(specifier, Math.abs(micros))
              : date == null ? null : dateField(specifier, date);
      if (field == null) {
        return Value.NULL;
      }
      out.append(field);
      in.checkLength(out.length());
    }
    return format.isEmpty() ? Value.NULL : Value.of(out.toString());
  }

  /** Null if the date is irregular, and has no such field. */
  private static @Nullable String dateField(char specifier, DateFields date) {
    int day = date.day();
    return switch (specifier) {
      case 'b' -> date.month() == 0 ? null : name(Month.of(date.month())).substring(0, 3);
      case 'c' -> Integer.toString(date.month());
      case 'D' ->
          day
              + (day / 10 == 1 || day % 10 > 3
                  ? "th"
                  : List.of("th", "st", "nd", "rd").get(day % 10));
      case 'd' -> Temporals.padded(day, 2);
      case 'e' -> Integer.toString(day);
      case 'M' -> date.month() == 0 ? null : name(Month.of(date.month()));
      case 'm' -> Temporals.padded(date.month(), 2);
      case 'Y' -> Temporals.padded(date.year(), 4);
      case 'y' -> Temporals.padded(date.year() % 100, 2);
      default -> date.isRegular() ? calendarField(specifier, date.toLocal().toLocalDate()) : null;
    };
  }

  private static String calendarField(char specifier, LocalDate date) {
    return switch (specifier) {
      case 'a' -> name(date.getDayOfWeek()).substring(0, 3);
      case 'j' -> Temporals.padded(date.getDayOfYear(), 3);
      case 'U', 'u', 'V', 'v' -> Temporals.padded(Week.number(date, "UuVv".indexOf(specifier)), 2);
      case 'W' -> name(date.getDayOfWeek());
      case 'w' -> Integer.toString(date.getDayOfWeek().getValue() % 7);
      default -> Temporals.padded(Week.year(date, "Xx".indexOf(specifier)), 4);
    };
  }

  /** A character that is no specifier stands for itself. */
  private static String timeField(char specifier, long micros) {
    long hours = micros / Temporals.HOUR;
    return switch (specifier) {
      case 'f' -> Temporals.padded(micros % Temporals.SECOND, 6);
      case 'H' -> Temporals.padded(hours, 2);
      case 'h', 'I' -> Temporals.padded((hours + 11) % 12 + 1, 2);
      case 'i' -> Temporals.padded(micros / Temporals.MINUTE % 60, 2);
      case 'k' -> Long.toString(hours);
      case 'l' -> Long.toString((hours + 11) % 12 + 1);
      case 'p' -> hours % 24 < 12 ? "AM" : "PM";
      case 'r' ->
          timeField('h', micros)
              + ":"
              + timeField('i', micros)
              + ":"
              + timeField('s', micros)
              + " "
              + timeField('p', micros);
      case 'S', 's' -> Temporals.padded(micros / Temporals.SECOND % 60, 2);
      case 'T' -> new Value.Time(micros, 0).text();
      default -> String.valueOf(specifier);
    };
  }
}
