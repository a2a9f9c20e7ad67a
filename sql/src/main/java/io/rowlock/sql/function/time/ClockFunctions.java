package io.rowlock.sql.function.time;

import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.function.call.Arguments;
import io.rowlock.sql.function.call.Operands;
import io.rowlock.sql.function.call.Registry;
import io.rowlock.sql.function.number.Arithmetic;
import io.rowlock.sql.value.ColumnTypes;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Temporals;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.function.Function;

/** The current time, which is the statement's start, and conversions between zones and epochs. */
public final class ClockFunctions {
  /** The last second that the epoch functions know, in the year 3001. */
  private static final long MAX_EPOCH_MICROS = 32_536_771_200L * Temporals.SECOND - 1;

  private ClockFunctions() {}

  public static void register(Registry registry) {
    clock(
        registry,
        "now, current_timestamp, localtime, localtimestamp",
        TypeKind.DATETIME,
        Environment::zone);
    clock(registry, "curdate, current_date", TypeKind.DATE, Environment::zone);
    clock(registry, "curtime, current_time", TypeKind.TIME, Environment::zone);
    clock(registry, "utc_timestamp", TypeKind.DATETIME, env -> ZoneOffset.UTC);
    clock(registry, "utc_date", TypeKind.DATE, env -> ZoneOffset.UTC);
    clock(registry, "utc_time", TypeKind.TIME, env -> ZoneOffset.UTC);
    registry.addVolatile(
        "sysdate",
        0,
        1,
        args -> reading(args, TypeKind.DATETIME, env -> LocalDateTime.now(env.zone())));
    registry.addVarying("unix_timestamp", 0, 1, ClockFunctions::unixTimestamp);
    registry.add("from_unixtime", 1, 2, ClockFunctions::fromUnixTime);
    registry.add("convert_tz", 3, 3, ClockFunctions::convertZone);
  }

  private static void clock(
      Registry registry, String names, TypeKind kind, Function<Environment, ZoneId> zone) {
    registry.addVarying(
        names,
        0,
        kind == TypeKind.DATE ? 0 : 1,
        args -> reading(args, kind, env -> LocalDateTime.ofInstant(env.now(), zone.apply(env))));
  }

  private static Expr reading(
      Arguments args, TypeKind kind, Function<Environment, LocalDateTime> clock) {
    SqlType type =
        ColumnTypes.temporal(
            args.name(), kind, args.size() == 0 ? 0 : Value.of(args.word(0)).toLong());
    return args.with()
        .total(
            type,
            in -> {
              LocalDateTime now = clock.apply(in.env());
              long micros =
                  kind == TypeKind.TIME ? Temporals.microsOfDay(now) : Temporals.micros(now);
              return kind == TypeKind.DATE
                  ? Value.of(now.toLocalDate())
                  : Temporals.at(Temporals.truncate(micros, type.scale()), type);
            });
  }

  private static Expr unixTimestamp(Arguments args) {
    if (args.size() == 0) {
      return args.total(SqlType.BIGINT, in -> Value.of(in.env().now().getEpochSecond()));
    }
    int digits = TimeArguments.digits(args, 0);
    return args.partial(
        digits == 0 ? SqlType.BIGINT : SqlType.decimal(12 + digits, digits),
        in -> seconds(in, digits));
  }

  private static Value seconds(Operands in, int digits) {
    if (in.value(0) instanceof Value.IrregularDate) {
      return seconds(0, digits);
    }
    return in.value(0) instanceof Value.Timestamp instant
        ? seconds(instant.epochMicros(), digits)
        : TimeArguments.withDate(
            in, 0, local -> seconds(Temporals.micros(local, in.env().zone()), digits));
  }

  private static Value seconds(long epochMicros, int digits) {
    long micros =
        epochMicros < Temporals.MIN_TIMESTAMP || epochMicros > MAX_EPOCH_MICROS ? 0 : epochMicros;
    return digits == 0
        ? Value.of(micros / Temporals.SECOND)
        : Value.of(BigDecimal.valueOf(micros, 6).setScale(digits, RoundingMode.DOWN));
  }

  private static Expr fromUnixTime(Arguments args) {
    int digits =
        args.type(0).kind().isNumeric()
            ? TimeArguments.digits(args, 0)
            : SqlType.MAX_FRACTION_DIGITS;
    Expr local =
        args.with(Arithmetic.operand(args.get(0)))
            .partial(
                SqlType.datetime(digits),
                in -> {
                  long micros = Temporals.round(TimeArguments.micros(in.decimal(0)), digits);
                  return micros < 0 || micros > MAX_EPOCH_MICROS
                      ? Value.NULL
                      : new Value.Timestamp(micros, digits).inZone(in.env().zone());
                });
    return args.size() == 1 ? local : DateFormatting.formatDate(args.with(local, args.get(1)));
  }

  private static Expr convertZone(Arguments args) {
    int digits = TimeArguments.digits(args, 0);
    return args.partial(
        SqlType.datetime(digits),
        in ->
            TimeArguments.withDate(
                in,
                0,
                local -> {
                  try {
                    LocalDateTime moved =
                        local
                            .atZone(Temporals.zone(in.text(1)))
                            .withZoneSameInstant(Temporals.zone(in.text(2)))
                            .toLocalDateTime();
                    return TimeArguments.dateTime(Temporals.micros(moved), digits, in);
                  } catch (DateTimeException unknownZone) {
                    return Value.NULL;
                  }
                }));
  }
}
