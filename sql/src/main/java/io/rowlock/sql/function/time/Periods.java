package io.rowlock.sql.function.time;

import io.rowlock.sql.convert.TemporalParser;
import io.rowlock.sql.function.call.FunctionError;
import io.rowlock.sql.function.call.Operands;
import io.rowlock.sql.function.call.Registry;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;

/** Months that are written as the numbers YYYYMM or YYMM. */
public final class Periods {
  private static final int MONTHS = 12;

  private Periods() {}

  public static void register(Registry registry) {
    registry.add("period_add", 2, 2, args -> args.total(SqlType.BIGINT, Periods::add));
    registry.add(
        "period_diff",
        2,
        2,
        args -> args.total(SqlType.BIGINT, in -> Value.of(months(in, 0) - months(in, 1))));
  }

  private static Value add(Operands in) {
    long added = in.integer(1);
    long sum = months(in, 0) + added;
    if (sum < 0 || added > Integer.MAX_VALUE) {
      throw FunctionError.WRONG_ARGUMENTS.error(in.name());
    }
    return Value.of(fullYear(sum / MONTHS) * 100 + sum % MONTHS + 1);
  }

  private static long months(Operands in, int index) {
    long period = in.integer(index);
    if (period <= 0 || period > Integer.MAX_VALUE || period % 100 == 0 || period % 100 > MONTHS) {
      throw FunctionError.WRONG_ARGUMENTS.error(in.name());
    }
    return fullYear(period / 100) * MONTHS + period % 100 - 1;
  }

  private static long fullYear(long year) {
    return year < 100 ? TemporalParser.fullYear((int) year) : year;
  }
}
