package io.rowlock.sql.function.logic;

import io.rowlock.sql.convert.Casts;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.function.call.Arguments;
import io.rowlock.sql.function.call.Operands;
import io.rowlock.sql.function.time.TimeArguments;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import io.rowlock.sql.value.ValueOrder;
import java.util.stream.IntStream;

/**
 * GREATEST and LEAST of dates beside text or numbers. All are read as dates, and the result is a
 * date's text.
 */
final class ExtremeDate {
  private ExtremeDate() {}

  static Expr of(Arguments args, int sign) {
    boolean hasTime =
        args.list().stream()
            .map(each -> each.type().kind())
            .anyMatch(kind -> kind.isTemporal() && kind != TypeKind.DATE);
    int digits =
        IntStream.range(0, args.size()).map(i -> TimeArguments.digits(args, i)).max().orElse(0);
    SqlType date = hasTime ? SqlType.datetime(digits) : SqlType.DATE;
    long length =
        Math.max(
            date.maxTextLength(),
            IntStream.range(0, args.size()).mapToLong(args::length).max().orElse(0));
    return args.string(args.derive(0, args.size()), length, in -> pick(in, date, sign));
  }

  /**
   * An argument that is no date is passed over, with a complaint. The number 0 is below every date.
   */
  private static Value pick(Operands in, SqlType type, int sign) {
    Value best = Value.NULL;
    for (int i = 0; i < in.size(); i++) {
      if (in.type(i).kind().isNumeric() && !in.value(i).isTrue()) {
        if (sign < 0) {
          return in.string(in.text(i));
        }
        continue;
      }
      Value date = Casts.convert(in.value(i), in.type(i), type, in.env());
      if (!date.isNull()
          && (best.isNull() || Integer.signum(ValueOrder.compare(date, best, type)) == sign)) {
        best = date;
      }
    }
    return best.isNull() ? best : in.string(best.text());
  }
}
