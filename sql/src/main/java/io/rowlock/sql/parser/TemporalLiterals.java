package io.rowlock.sql.parser;

import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.convert.TemporalParser;
import io.rowlock.sql.value.DateFields;
import io.rowlock.sql.value.Temporals;
import io.rowlock.sql.value.Value;
import java.time.ZoneId;
import java.time.ZoneOffset;

/** {@code DATE '...'}, {@code TIME '...'} and {@code TIMESTAMP '...'}. */
final class TemporalLiterals {
  private TemporalLiterals() {}

  /** A literal is the same in every session, so it must not depend on the session's zone. */
  static Value parse(String keyword, String text, Syntax syntax) {
    Value value = parse(keyword, text, syntax, ZoneOffset.UTC);
    if (!value.equals(parse(keyword, text, syntax, ZoneOffset.ofHours(1)))) {
      throw Tokens.unsupported("a time zone offset in a temporal literal");
    }
    return value;
  }

  private static Value parse(String keyword, String text, Syntax syntax, ZoneId zone) {
    if (keyword.equals("TIME")) {
      TemporalParser.Span span = TemporalParser.span(text, () -> zone);
      if (span == null || !span.complete() || Math.abs(span.micros()) > Temporals.MAX_TIME) {
        throw SyntaxError.WRONG_LITERAL.error("TIME", SyntaxError.excerpt(text));
      }
      return new Value.Time(span.micros(), span.digits());
    }
    boolean withTime = keyword.equals("TIMESTAMP");
    TemporalParser.Moment moment = TemporalParser.moment(text, () -> zone);
    if (moment == null
        || !moment.complete()
        || moment.hasTime() != withTime
        || !isAllowed(moment.fields(), syntax)) {
      throw SyntaxError.WRONG_LITERAL.error(
          withTime ? "DATETIME" : "DATE", SyntaxError.excerpt(text));
    }
    return withTime ? moment.fields().toDateTime(moment.digits()) : moment.fields().toDate();
  }

  private static boolean isAllowed(DateFields fields, Syntax syntax) {
    return fields.hasZeroPart()
        ? !syntax.has(
            fields.isZero() ? Syntax.Feature.NO_ZERO_DATE : Syntax.Feature.NO_ZERO_IN_DATE)
        : fields.isRegular();
  }
}
