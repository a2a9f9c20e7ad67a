package io.rowlock.sql.function.time;

import io.rowlock.sql.convert.Coercions;
import io.rowlock.sql.convert.TemporalParser;
import io.rowlock.sql.convert.TemporalParser.Moment;
import io.rowlock.sql.convert.TemporalParser.Span;
import io.rowlock.sql.function.call.Arguments;
import io.rowlock.sql.function.call.FunctionError;
import io.rowlock.sql.function.call.Operands;
import io.rowlock.sql.value.DateFields;
import io.rowlock.sql.value.Numbers;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Temporals;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import io.rowlock.sql.value.ValueError;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.function.Function;
import java.util.function.LongFunction;

/** Reads the arguments of date and time functions. One that is no date or time gives NULL. */
public final class TimeArguments {
  private TimeArguments() {}

  static Value withDate(Operands in, int index, Function<LocalDateTime, Value> body) {
    Moment moment = Coercions.toMoment(in.value(index), in.env());
    return moment == null ? Value.NULL : body.apply(moment.value());
  }

  /** For a function that has a result for irregular dates too. */
  static Value withFields(Operands in, int index, Function<DateFields, Value> body) {
    DateFields fields = Coercions.toFields(in.value(index), in.env());
    return fields == null ? Value.NULL : body.apply(fields);
  }

  /** The body gets microseconds. */
  static Value withTime(Operands in, int index, LongFunction<Value> body) {
    Span span = Coercions.toSpan(in.value(index), in.env());
    return span == null ? Value.NULL : body.apply(span.micros());
  }

  /** How many digits of a second an argument may have, as a date, a time or a number of seconds. */
  public static int digits(Arguments args, int index) {
    TypeKind kind = args.type(index).kind();
    if (kind.isTemporal() || kind.isNumeric()) {
      return Math.min(args.type(index).scale(), SqlType.MAX_FRACTION_DIGITS);
    }
    if (!(args.constant(index) instanceof Value.Text constant)) {
      return SqlType.MAX_FRACTION_DIGITS;
    }
    Moment moment = TemporalParser.moment(constant.text(), () -> ZoneOffset.UTC);
    Span span = TemporalParser.span(constant.text(), () -> ZoneOffset.UTC);
    return moment != null && moment.hasTime() ? moment.digits() : span != null ? span.digits() : 0;
  }

  /** A DATETIME result, or NULL and a complaint if it is beyond the years that there are. */
  static Value dateTime(long micros, int digits, Operands in) {
    LocalDateTime value = Temporals.dateTime(Temporals.round(micros, digits));
    return Temporals.inRange(value) ? new Value.DateTime(value, digits) : overflow(in);
  }

  static Value overflow(Operands in) {
    return in.fail(FunctionError.DATETIME_OVERFLOW.error("datetime"));
  }

  /** A TIME result, held within its range. */
  static Value time(long micros, int digits, Operands in) {
    long rounded = Temporals.roundTime(micros, digits);
    if (Math.abs(rounded) > Temporals.MAX_TIME) {
      in.env()
          .complain(
              ValueError.TRUNCATED_VALUE.error("time", new Value.Time(rounded, digits).text()));
    }
    return new Value.Time(Temporals.clampTime(rounded), digits);
  }

  /** Seconds as microseconds, held far enough within a long to be added to any date. */
  static long micros(BigDecimal seconds) {
    return Math.max(
        Long.MIN_VALUE / 4,
        Math.min(Long.MAX_VALUE / 4, Numbers.saturate(seconds.movePointRight(6))));
  }
}
