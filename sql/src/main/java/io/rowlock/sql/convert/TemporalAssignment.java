package io.rowlock.sql.convert;

import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.error.Warning;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Temporals;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import io.rowlock.sql.value.ValueError;
import java.time.LocalDateTime;
import java.util.Locale;

/** {@link ValueAssignment} to dates and times. */
final class TemporalAssignment {
  private TemporalAssignment() {}

  static Value convert(Value value, Destination to) {
    SqlType type = to.type();
    if (type.kind() == TypeKind.TIME) {
      return time(value, to);
    }
    if (type.kind() == TypeKind.TIMESTAMP && value instanceof Value.Timestamp instant) {
      // Not by way of the local time, which is ambiguous when clocks go back.
      return timestamp(instant.epochMicros(), value, to);
    }
    TemporalParser.Moment moment = Coercions.readMoment(value, to.env());
    if (moment == null) {
      return incorrect(value, to);
    }
    if (!moment.complete()) {
      complain(value, to);
    }
    LocalDateTime local = moment.value();
    if (type.kind() == TypeKind.DATE) {
      if (Temporals.microsOfDay(local) != 0) {
        to.env().warn(Warning.note(problem(value, to)));
      }
      return Value.of(local.toLocalDate());
    }
    if (type.kind() == TypeKind.TIMESTAMP) {
      boolean skippedByClocks = to.env().zone().getRules().getValidOffsets(local).isEmpty();
      return skippedByClocks
          ? incorrect(value, to)
          : timestamp(Temporals.micros(local, to.env().zone()), value, to);
    }
    LocalDateTime rounded =
        Temporals.dateTime(Temporals.round(Temporals.micros(local), type.scale()));
    return Temporals.inRange(rounded)
        ? new Value.DateTime(rounded, type.scale())
        : incorrect(value, to);
  }

  private static Value timestamp(long epochMicros, Value source, Destination to) {
    long rounded = Temporals.round(epochMicros, to.type().scale());
    boolean inRange = rounded >= Temporals.MIN_TIMESTAMP && rounded <= Temporals.MAX_TIMESTAMP;
    return inRange ? Temporals.at(rounded, to.type()) : incorrect(source, to);
  }

  private static Value time(Value value, Destination to) {
    TemporalParser.Span span = Coercions.readSpan(value, to.env());
    if (span == null) {
      return incorrect(value, to);
    }
    long micros = Temporals.roundTime(span.micros(), to.type().scale());
    if (!span.complete() || Math.abs(micros) > Temporals.MAX_TIME) {
      complain(value, to);
    }
    return Temporals.at(Temporals.clampTime(micros), to.type());
  }

  private static Value incorrect(Value value, Destination to) {
    complain(value, to);
    return ValueAssignment.implicitDefault(to.type());
  }

  private static void complain(Value value, Destination to) {
    to.env().complain(problem(value, to));
  }

  private static QueryException problem(Value value, Destination to) {
    TypeKind kind = to.type().kind();
    String what = kind == TypeKind.TIMESTAMP ? "datetime" : kind.name().toLowerCase(Locale.ROOT);
    return ValueError.BAD_TEMPORAL_FOR_COLUMN.error(
        what, Coercions.quoted(value), to.column(), to.row());
  }
}
