package io.rowlock.sql.convert;

import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.error.Warning;
import io.rowlock.sql.value.DateFields;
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
      return incorrect(value, ValueError.TRUNCATED, to);
    }
    DateFields fields = moment.fields();
    if (!fields.isRegular() && !to.env().allows(fields)) {
      return incorrect(value, ValueError.OUT_OF_RANGE, to);
    }
    if (!moment.complete()) {
      complain(value, ValueError.TRUNCATED, to);
    }
    if (type.kind() == TypeKind.DATE && fields.microsOfDay() != 0) {
      to.env().warn(Warning.note(problem(value, to)));
    }
    if (type.kind() == TypeKind.TIMESTAMP && fields.isRegular()) {
      LocalDateTime local = moment.value();
      boolean skippedByClocks = to.env().zone().getRules().getValidOffsets(local).isEmpty();
      return skippedByClocks
          ? incorrect(value, ValueError.OUT_OF_RANGE, to)
          : timestamp(Temporals.micros(local, to.env().zone()), value, to);
    }
    Value fitted = Casts.fit(fields, type, to.env());
    return fitted != null ? fitted : incorrect(value, ValueError.OUT_OF_RANGE, to);
  }

  private static Value timestamp(long epochMicros, Value source, Destination to) {
    long rounded = Temporals.round(epochMicros, to.type().scale());
    boolean inRange = rounded >= Temporals.MIN_TIMESTAMP && rounded <= Temporals.MAX_TIMESTAMP;
    return inRange
        ? Temporals.at(rounded, to.type())
        : incorrect(source, ValueError.OUT_OF_RANGE, to);
  }

  private static Value time(Value value, Destination to) {
    TemporalParser.Span span = Coercions.readSpan(value, to.env());
    if (span == null) {
      return incorrect(value, ValueError.TRUNCATED, to);
    }
    long micros = Temporals.roundTime(span.micros(), to.type().scale());
    if (!span.complete() || Math.abs(micros) > Temporals.MAX_TIME) {
      complain(value, span.complete() ? ValueError.OUT_OF_RANGE : ValueError.TRUNCATED, to);
    }
    return Temporals.at(Temporals.clampTime(micros), to.type());
  }

  private static Value incorrect(Value value, ValueError warning, Destination to) {
    complain(value, warning, to);
    return Temporals.zero(to.type());
  }

  /** MySQL words the warning of a lax write otherwise than the error of a strict one. */
  private static void complain(Value value, ValueError warning, Destination to) {
    to.env()
        .complain(to.env().strict() ? problem(value, to) : warning.error(to.column(), to.row()));
  }

  private static QueryException problem(Value value, Destination to) {
    TypeKind kind = to.type().kind();
    String what = kind == TypeKind.TIMESTAMP ? "datetime" : kind.name().toLowerCase(Locale.ROOT);
    return ValueError.BAD_TEMPORAL_FOR_COLUMN.error(
        what, Coercions.quoted(value), to.column(), to.row());
  }
}
