package io.rowlock.sql.function.logic;

import io.rowlock.sql.convert.Comparison;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.expr.Rounded;
import io.rowlock.sql.function.call.Arguments;
import io.rowlock.sql.function.call.Operands;
import io.rowlock.sql.function.call.Registry;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.math.BigDecimal;
import java.util.function.IntPredicate;

/** The comparison operators, BETWEEN and IN. */
public final class ComparisonOperators {
  private ComparisonOperators() {}

  public static void register(Registry registry) {
    registry.add("=", 2, 2, args -> relation(args, order -> order == 0));
    registry.add("<>, !=", 2, 2, args -> relation(args, order -> order != 0));
    registry.add("<", 2, 2, args -> relation(args, order -> order < 0));
    registry.add("<=", 2, 2, args -> relation(args, order -> order <= 0));
    registry.add(">", 2, 2, args -> relation(args, order -> order > 0));
    registry.add(">=", 2, 2, args -> relation(args, order -> order >= 0));
    registry.add("<=>", 2, 2, ComparisonOperators::nullSafeEqual);
    registry.add(
        "interval",
        2,
        Registry.MANY,
        args -> args.nullAware(SqlType.BIGINT, false, ComparisonOperators::band));
    registry.add(
        "between",
        3,
        3,
        args ->
            new Between(
                Rounded.exactOf(args.get(0)),
                Candidate.of("between", args.get(0), args.get(1)),
                Candidate.of("between", args.get(0), args.get(2))));
    registry.add(
        "in",
        2,
        Registry.MANY,
        args -> new InList(Rounded.exactOf(args.get(0)), args.list().subList(1, args.size())));
  }

  private static Expr relation(Arguments args, IntPredicate holds) {
    Comparison comparison = Comparison.between(args.name(), args.get(0), args.get(1));
    Expr left = Comparand.exacting(args.get(0), comparison);
    Expr right = Comparand.exacting(args.get(1), comparison);
    return new BinaryComparison(
        left, right, comparison, holds, left.nullable() || right.nullable());
  }

  private static Expr nullSafeEqual(Arguments args) {
    Comparison comparison = Comparison.between(args.name(), args.get(0), args.get(1));
    return args.with(
            Comparand.exacting(args.get(0), comparison),
            Comparand.exacting(args.get(1), comparison))
        .nullAware(
            SqlType.BOOLEAN,
            false,
            in -> Value.of(comparison.compare(in.value(0), in.value(1)) == 0));
  }

  /** How many of the ascending bounds after the first argument come before one that is above it. */
  private static Value band(Operands in) {
    if (in.isNull(0)) {
      return Value.of(-1);
    }
    BigDecimal number = in.decimal(0);
    int bound = 1;
    while (bound < in.size() && (in.isNull(bound) || in.decimal(bound).compareTo(number) <= 0)) {
      bound++;
    }
    return Value.of(bound - 1L);
  }

  private record BinaryComparison(
      Expr left, Expr right, Comparison comparison, IntPredicate holds, boolean nullable)
      implements BooleanExpr {
    @Override
    public Value evaluate(Value[] row, Environment env) {
      Value a = left.evaluate(row, env);
      if (a.isNull()) {
        return a;
      }
      Value b = right.evaluate(row, env);
      return b.isNull() ? b : Value.of(holds.test(comparison.compare(a, b)));
    }
  }

  private record Between(Expr subject, Candidate low, Candidate high, boolean nullable)
      implements BooleanExpr {
    Between(Expr subject, Candidate low, Candidate high) {
      this(subject, low, high, low.mayBeUnknown(subject) || high.mayBeUnknown(subject));
    }

    @Override
    public Value evaluate(Value[] row, Environment env) {
      Value value = subject.evaluate(row, env);
      int fromLow = low.compare(value, row, env);
      int fromHigh = high.compare(value, row, env);
      if (fromLow == -1 || fromHigh == 1) {
        return Value.FALSE;
      }
      return fromLow == Candidate.UNKNOWN || fromHigh == Candidate.UNKNOWN
          ? Value.NULL
          : Value.TRUE;
    }
  }
}
