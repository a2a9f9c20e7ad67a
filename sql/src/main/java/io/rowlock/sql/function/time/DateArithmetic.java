package io.rowlock.sql.function.time;

import io.rowlock.sql.convert.Coercions;
import io.rowlock.sql.convert.TemporalParser.Moment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.function.call.Arguments;
import io.rowlock.sql.function.call.Cast;
import io.rowlock.sql.function.call.FunctionError;
import io.rowlock.sql.function.call.Operands;
import io.rowlock.sql.function.call.Registry;
import io.rowlock.sql.value.Numbers;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Temporals;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.BiFunction;

/** Adds intervals to dates and times, and takes their differences. */
public final class DateArithmetic {
  private static final SqlType DATE_TEXT = SqlType.varchar(29);

  /** No interval longer than this leaves a date in range. */
  private static final long MAX_YEARS = Temporals.MAX_YEAR + 1;

  private DateArithmetic() {}

  public static void register(Registry registry) {
    registry.add("date_add, adddate", 2, 3, args -> addInterval(args, 1));
    registry.add("date_sub, subdate", 2, 3, args -> addInterval(args, -1));
    registry.add(
        "timestampadd",
        3,
        3,
        args -> addInterval(args.with(args.get(2), args.get(1), args.get(0)), 1));
    registry.add("timestampdiff", 3, 3, DateArithmetic::difference);
    registry.add(
        "datediff",
        2,
        2,
        args ->
            args.partial(
                SqlType.BIGINT,
                in ->
                    withDates(
                        in,
                        0,
                        (a, b) ->
                            Value.of(
                                a.toLocalDate().toEpochDay() - b.toLocalDate().toEpochDay()))));
    registry.add("timediff", 2, 2, DateArithmetic::timeDifference);
    registry.add("addtime", 2, 2, args -> addTime(args, 1));
    registry.add("subtime", 2, 2, args -> addTime(args, -1));
    registry.add("timestamp", 1, 2, DateArithmetic::timestamp);
  }

  private static Value withDates(
      Operands in, int first, BiFunction<LocalDateTime, LocalDateTime, Value> body) {
    return TimeArguments.withDate(
        in, first, a -> TimeArguments.withDate(in, first + 1, b -> body.apply(a, b)));
  }

  /** Without a unit, the amount is in days. */
  private static Expr addInterval(Arguments args, int sign) {
    IntervalUnit unit =
        args.size() > 2
            ? IntervalUnit.of(args, 2)
            : new IntervalUnit(List.of(IntervalUnit.Field.DAY));
    SqlType type = sumType(args, unit);
    return args.partial(
        type,
        in -> {
          BigDecimal amount = unit.amount(in, 1);
          if (amount == null) {
            return Value.NULL;
          }
          long size = Numbers.saturate(amount);
          long limit = MAX_YEARS * (unit.countsMonths() ? 12 : 366 * Temporals.DAY);
          if (size > limit || size < -limit) {
            return TimeArguments.overflow(in);
          }
          if (type.kind() == TypeKind.TIME) {
            long sum = Temporals.position(in.value(0)) + sign * size;
            return Math.abs(sum) > Temporals.MAX_TIME
                ? TimeArguments.overflow(in)
                : TimeArguments.time(sum, type.scale(), in);
          }
          return shift(in, unit, sign * size, type);
        });
  }

  private static SqlType sumType(Arguments args, IntervalUnit unit) {
    SqlType start = args.type(0);
    if (!start.kind().isTemporal()) {
      return DATE_TEXT;
    }
    if (start.kind() == TypeKind.DATE && unit.countsWholeDays()) {
      return SqlType.DATE;
    }
    boolean seconds = unit.fields().equals(List.of(IntervalUnit.Field.SECOND));
    int added =
        unit.last() == IntervalUnit.Field.MICROSECOND
            ? SqlType.MAX_FRACTION_DIGITS
            : seconds ? TimeArguments.digits(args, 1) : 0;
    int digits = Math.max(start.scale(), added);
    return start.kind() == TypeKind.TIME && !unit.countsWholeDays()
        ? SqlType.time(digits)
        : SqlType.datetime(digits);
  }

  private static Value shift(Operands in, IntervalUnit unit, long amount, SqlType type) {
    Moment start = Coercions.toMoment(in.value(0), in.env());
    if (start == null) {
      return Value.NULL;
    }
    LocalDateTime sum =
        start.value().plus(amount, unit.countsMonths() ? ChronoUnit.MONTHS : ChronoUnit.MICROS);
    if (!Temporals.inRange(sum)) {
      return TimeArguments.overflow(in);
    }
    return switch (type.kind()) {
      case DATE -> Value.of(sum.toLocalDate());
      case DATETIME -> TimeArguments.dateTime(Temporals.micros(sum), type.scale(), in);
      default ->
          Value.of(
              start.hasTime() || !unit.countsWholeDays()
                  ? Value.of(sum).text()
                  : sum.toLocalDate().toString());
    };
  }

  private static Expr difference(Arguments args) {
    IntervalUnit unit = IntervalUnit.of(args, 0);
    if (unit.fields().size() > 1) {
      throw FunctionError.WRONG_ARGUMENTS.error(args.name());
    }
    ChronoUnit counted = unit.countsMonths() ? ChronoUnit.MONTHS : ChronoUnit.MICROS;
    return args.partial(
        SqlType.BIGINT,
        in ->
            withDates(
                in, 1, (from, to) -> Value.of(counted.between(from, to) / unit.first().size())));
  }

  /** Whether an argument that may be a time, or a date and time, is the second. */
  private static boolean hasDate(Operands in, int index) {
    TypeKind kind = in.type(index).kind();
    if (kind.isTemporal()) {
      return kind.hasDate();
    }
    String text = in.text(index).strip();
    Moment moment = Coercions.readMoment(in.value(index), in.env());
    return moment != null
        && moment.hasTime()
        && text.length() >= 12
        && (text.contains(" ") || text.contains("T") || !text.contains(":"));
  }

  private static int digitsOfBoth(Arguments args) {
    return Math.max(TimeArguments.digits(args, 0), TimeArguments.digits(args, args.size() - 1));
  }

  private static Expr timeDifference(Arguments args) {
    int digits = digitsOfBoth(args);
    return args.partial(
        SqlType.time(digits),
        in -> {
          if (hasDate(in, 0) != hasDate(in, 1)) {
            return Value.NULL;
          }
          return hasDate(in, 0)
              ? withDates(
                  in,
                  0,
                  (a, b) ->
                      TimeArguments.time(Temporals.micros(a) - Temporals.micros(b), digits, in))
              : TimeArguments.withTime(
                  in,
                  0,
                  a -> TimeArguments.withTime(in, 1, b -> TimeArguments.time(a - b, digits, in)));
        });
  }

  private static Expr addTime(Arguments args, int sign) {
    TypeKind kind = args.type(0).kind();
    int digits = digitsOfBoth(args);
    if (kind.isTemporal()) {
      return args.partial(
          kind.hasDate() ? SqlType.datetime(digits) : SqlType.time(digits),
          in -> plusTime(in, kind.hasDate(), sign, digits));
    }
    return args.partial(
        DATE_TEXT,
        in -> {
          Value sum = plusTime(in, hasDate(in, 0), sign, SqlType.MAX_FRACTION_DIGITS);
          return sum.isNull() ? sum : Value.of(sum.text().replace(".000000", ""));
        });
  }

  private static Value plusTime(Operands in, boolean toDate, int sign, int digits) {
    if (hasDate(in, 1)) {
      return Value.NULL;
    }
    return TimeArguments.withTime(
        in,
        1,
        span ->
            toDate
                ? TimeArguments.withDate(
                    in,
                    0,
                    start ->
                        TimeArguments.dateTime(Temporals.micros(start) + sign * span, digits, in))
                : TimeArguments.withTime(
                    in, 0, start -> TimeArguments.time(start + sign * span, digits, in)));
  }

  private static Expr timestamp(Arguments args) {
    SqlType type = SqlType.datetime(digitsOfBoth(args));
    return args.size() == 1
        ? Cast.to(type, args.get(0))
        : args.partial(type, in -> plusTime(in, true, 1, type.scale()));
  }
}
