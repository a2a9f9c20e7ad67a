package io.rowlock.sql.function.time;

import io.rowlock.sql.convert.TemporalParser;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.function.call.Arguments;
import io.rowlock.sql.function.call.Cast;
import io.rowlock.sql.function.call.Operands;
import io.rowlock.sql.function.call.Registry;
import io.rowlock.sql.value.DateFields;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Temporals;
import io.rowlock.sql.value.Value;
import java.time.LocalDate;
import java.time.Month;
import java.time.YearMonth;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/** Takes dates and times apart, and puts them together. */
public final class DateParts {
  /** What TO_DAYS gives for 1970-01-01. */
  private static final long EPOCH_DAY_NUMBER = 719_528;

  private static final long FIRST_DAY_NUMBER = 366;
  private static final long LAST_DAY_NUMBER = 3_652_424;

  private DateParts() {}

  public static void register(Registry registry) {
    registry.add("date", 1, 1, args -> Cast.to(SqlType.DATE, args.get(0)));
    registry.add(
        "time", 1, 1, args -> Cast.to(SqlType.time(TimeArguments.digits(args, 0)), args.get(0)));
    ofFields(registry, "year", SqlType.BIGINT, date -> Value.of(date.year()));
    ofFields(registry, "quarter", SqlType.BIGINT, date -> Value.of(quarter(date)));
    ofFields(registry, "month", SqlType.BIGINT, date -> Value.of(date.month()));
    ofFields(registry, "day, dayofmonth", SqlType.BIGINT, date -> Value.of(date.day()));
    ofDate(registry, "dayofyear", LocalDate::getDayOfYear);
    ofDate(registry, "dayofweek", date -> date.getDayOfWeek().getValue() % 7 + 1);
    ofDate(registry, "weekday", date -> date.getDayOfWeek().getValue() - 1);
    ofDate(registry, "weekofyear", date -> Week.number(date, 3));
    ofDate(registry, "to_days", date -> date.toEpochDay() + EPOCH_DAY_NUMBER);
    ofTime(registry, "hour", IntervalUnit.Field.HOUR);
    ofTime(registry, "minute", IntervalUnit.Field.MINUTE);
    ofTime(registry, "second", IntervalUnit.Field.SECOND);
    ofTime(registry, "microsecond", IntervalUnit.Field.MICROSECOND);
    registry.add(
        "week",
        1,
        2,
        args ->
            fromDate(
                args, SqlType.BIGINT, (date, in) -> Value.of(Week.number(date, in.integer(1, 0)))));
    registry.add(
        "yearweek",
        1,
        2,
        args ->
            fromDate(
                args,
                SqlType.BIGINT,
                (date, in) ->
                    Value.of(
                        Week.year(date, in.integer(1, 0)) * 100L
                            + Week.number(date, in.integer(1, 0) | 2))));
    registry.add(
        "dayname",
        1,
        1,
        args ->
            fromDate(
                args,
                SqlType.varchar(9),
                (date, in) -> Value.of(DateFormatting.name(date.getDayOfWeek()))));
    ofFields(
        registry,
        "monthname",
        SqlType.varchar(9),
        date ->
            date.month() == 0 ? Value.NULL : Value.of(DateFormatting.name(Month.of(date.month()))));
    ofFields(
        registry,
        "last_day",
        SqlType.DATE,
        date ->
            date.month() == 0
                ? Value.NULL
                : Value.of(YearMonth.of(date.year(), date.month()).atEndOfMonth()));
    registry.add("extract", 2, 2, DateParts::extract);
    registry.add(
        "to_seconds",
        1,
        1,
        args ->
            args.partial(
                SqlType.BIGINT,
                in ->
                    TimeArguments.withDate(
                        in,
                        0,
                        at ->
                            Value.of(
                                (Temporals.micros(at) + EPOCH_DAY_NUMBER * Temporals.DAY)
                                    / Temporals.SECOND))));
    registry.add(
        "time_to_sec",
        1,
        1,
        args ->
            args.partial(
                SqlType.BIGINT,
                in ->
                    TimeArguments.withTime(in, 0, micros -> Value.of(micros / Temporals.SECOND))));
    registry.add("sec_to_time", 1, 1, DateParts::secondsToTime);
    registry.add(
        "from_days", 1, 1, args -> args.partial(SqlType.DATE, in -> dayNumbered(in.integer(0))));
    registry.add("makedate", 2, 2, args -> args.partial(SqlType.DATE, DateParts::makeDate));
    registry.add("maketime", 3, 3, DateParts::makeTime);
  }

  private static Expr fromDate(
      Arguments args, SqlType type, BiFunction<LocalDate, Operands, Value> body) {
    return args.partial(
        type, in -> TimeArguments.withDate(in, 0, at -> body.apply(at.toLocalDate(), in)));
  }

  private static void ofDate(Registry registry, String names, ToLongFunction<LocalDate> part) {
    registry.add(
        names,
        1,
        1,
        args -> fromDate(args, SqlType.BIGINT, (date, in) -> Value.of(part.applyAsLong(date))));
  }

  private static void ofFields(
      Registry registry, String name, SqlType type, Function<DateFields, Value> body) {
    registry.add(
        name, 1, 1, args -> args.partial(type, in -> TimeArguments.withFields(in, 0, body)));
  }

  private static void ofTime(Registry registry, String name, IntervalUnit.Field field) {
    registry.add(
        name,
        1,
        1,
        args ->
            args.partial(
                SqlType.BIGINT,
                in ->
                    TimeArguments.withTime(
                        in,
                        0,
                        micros -> Value.of(part(field, DateFields.ZERO, Math.abs(micros))))));
  }

  private static long quarter(DateFields date) {
    return (date.month() + 2L) / 3;
  }

  private static long part(IntervalUnit.Field field, DateFields date, long micros) {
    return switch (field) {
      case YEAR -> date.year();
      case QUARTER -> quarter(date);
      case MONTH -> date.month();
      case WEEK -> Week.number(date.toLocal().toLocalDate(), 0);
      case DAY -> date.day();
      case HOUR -> micros / Temporals.HOUR;
      case MINUTE -> micros / Temporals.MINUTE % 60;
      case SECOND -> micros / Temporals.SECOND % 60;
      case MICROSECOND -> micros % Temporals.SECOND;
    };
  }

  private static Expr extract(Arguments args) {
    IntervalUnit unit = IntervalUnit.of(args, 0);
    if (unit.first().compareTo(IntervalUnit.Field.DAY) <= 0) {
      return args.partial(
          SqlType.BIGINT,
          in ->
              TimeArguments.withFields(
                  in,
                  1,
                  at ->
                      unit.first() == IntervalUnit.Field.WEEK && !at.isRegular()
                          ? Value.NULL
                          : Value.of(parts(unit, at, at.microsOfDay()))));
    }
    return args.partial(
        SqlType.BIGINT,
        in ->
            TimeArguments.withTime(
                in,
                1,
                micros ->
                    Value.of(
                        Long.signum(micros) * parts(unit, DateFields.ZERO, Math.abs(micros)))));
  }

  /** The digits of the unit's fields in a row. */
  private static long parts(IntervalUnit unit, DateFields date, long micros) {
    long digits = 0;
    for (IntervalUnit.Field field : unit.fields()) {
      digits =
          digits * (field == IntervalUnit.Field.MICROSECOND ? Temporals.SECOND : 100)
              + part(field, date, micros);
    }
    return digits;
  }

  private static Expr secondsToTime(Arguments args) {
    int digits = TimeArguments.digits(args, 0);
    return args.partial(
        SqlType.time(digits),
        in -> TimeArguments.time(TimeArguments.micros(in.decimal(0)), digits, in));
  }

  private static Value dayNumbered(long number) {
    return number < FIRST_DAY_NUMBER || number > LAST_DAY_NUMBER
        ? Value.NULL
        : Value.of(LocalDate.ofEpochDay(number - EPOCH_DAY_NUMBER));
  }

  private static Value makeDate(Operands in) {
    long year = in.integer(0);
    long day = in.integer(1);
    if (year < 0 || year > Temporals.MAX_YEAR || day < 1 || day > LAST_DAY_NUMBER) {
      return Value.NULL;
    }
    LocalDate first =
        LocalDate.of(year < 100 ? TemporalParser.fullYear((int) year) : (int) year, 1, 1);
    return dayNumbered(first.toEpochDay() + EPOCH_DAY_NUMBER + day - 1);
  }

  private static Expr makeTime(Arguments args) {
    int digits = TimeArguments.digits(args, 2);
    return args.partial(
        SqlType.time(digits),
        in -> {
          long hours = Math.max(Integer.MIN_VALUE, Math.min(Integer.MAX_VALUE, in.integer(0)));
          long minutes = in.integer(1);
          long micros = TimeArguments.micros(in.decimal(2));
          if (minutes < 0 || minutes > 59 || micros < 0 || micros >= Temporals.MINUTE) {
            return Value.NULL;
          }
          long rest = minutes * Temporals.MINUTE + micros;
          return TimeArguments.time(
              hours * Temporals.HOUR + (hours < 0 ? -rest : rest), digits, in);
        });
  }
}
