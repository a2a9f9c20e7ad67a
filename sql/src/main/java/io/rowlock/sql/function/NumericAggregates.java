package io.rowlock.sql.function;

import io.rowlock.sql.convert.Coercions;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.function.call.FunctionError;
import io.rowlock.sql.function.number.Arithmetic;
import io.rowlock.sql.function.number.Operation;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import java.math.BigDecimal;
import java.math.RoundingMode;

/** Sums, averages and measures of spread. All pass over NULLs, and are NULL of nothing. */
final class NumericAggregates {
  /** The digits that a sum has beyond its argument's, and that an average has after the point. */
  private static final int SUM_DIGITS = 22;

  private static final int AVERAGE_DIGITS = 4;

  private NumericAggregates() {}

  static Aggregate sum(SqlType argument, boolean average) {
    SqlType number = Arithmetic.numericType(argument);
    if (number.kind().family() == TypeKind.Family.REAL) {
      return new Aggregates.Of(SqlType.DOUBLE, true, () -> new RealSum(argument, average));
    }
    SqlType type =
        average
            ? SqlType.decimal(number.precision() + AVERAGE_DIGITS, number.scale() + AVERAGE_DIGITS)
            : SqlType.decimal(number.precision() + SUM_DIGITS, number.scale());
    return average
        ? new Average(argument, type, RoundingMode.HALF_UP)
        : new Aggregates.Of(
            type, true, () -> new ExactSum(argument, false, type.scale(), RoundingMode.HALF_UP));
  }

  private record Average(SqlType argument, SqlType type, RoundingMode rounding)
      implements Aggregate {
    @Override
    public boolean nullable() {
      return true;
    }

    @Override
    public Accumulator start() {
      return new ExactSum(argument, true, type.scale(), rounding);
    }

    /** As with any quotient, the digits fill a group of nine and are then cut off. */
    @Override
    public Aggregate unrounded() {
      int more = Operation.grouped(type.scale() + 1) - type.scale();
      boolean fits =
          type.scale() + more <= SqlType.MAX_SCALE
              && type.precision() + more <= SqlType.MAX_PRECISION;
      return fits && rounding != RoundingMode.DOWN
          ? new Average(
              argument,
              SqlType.decimal(type.precision() + more, type.scale() + more),
              RoundingMode.DOWN)
          : this;
    }
  }

  static Aggregate spread(SqlType argument, boolean sample, boolean root) {
    return new Aggregates.Of(SqlType.DOUBLE, true, () -> new Spread(argument, sample, root));
  }

  private static Value finite(double result, String function) {
    if (!Double.isFinite(result)) {
      throw FunctionError.OUT_OF_RANGE.error("DOUBLE", function);
    }
    return Value.of(result);
  }

  /** Counts the values that are not NULL, and hands each on as a number. */
  private abstract static class OfNumbers implements Accumulator {
    private final SqlType argument;
    long count;

    OfNumbers(SqlType argument) {
      this.argument = argument;
    }

    abstract void addNumber(Value number, Environment env);

    @Override
    public final void add(Value[] arguments, Environment env) {
      if (!arguments[0].isNull()) {
        count++;
        addNumber(Coercions.numberOf(arguments[0], argument), env);
      }
    }
  }

  private static final class ExactSum extends OfNumbers {
    private final boolean average;
    private final int scale;
    private final RoundingMode rounding;
    private BigDecimal sum = BigDecimal.ZERO;

    ExactSum(SqlType argument, boolean average, int scale, RoundingMode rounding) {
      super(argument);
      this.average = average;
      this.scale = scale;
      this.rounding = rounding;
    }

    @Override
    void addNumber(Value number, Environment env) {
      sum = sum.add(Coercions.toDecimal(number, env));
    }

    @Override
    public void merge(Accumulator later) {
      ExactSum other = (ExactSum) later;
      count += other.count;
      sum = sum.add(other.sum);
    }

    @Override
    public Value result(Environment env) {
      return count == 0
          ? Value.NULL
          : Value.of(sum.divide(BigDecimal.valueOf(average ? count : 1), scale, rounding));
    }
  }

  private static final class RealSum extends OfNumbers {
    private final boolean average;
    private double sum;

    RealSum(SqlType argument, boolean average) {
      super(argument);
      this.average = average;
    }

    @Override
    void addNumber(Value number, Environment env) {
      sum += Coercions.toDouble(number, env);
    }

    @Override
    public void merge(Accumulator later) {
      RealSum other = (RealSum) later;
      count += other.count;
      sum += other.sum;
    }

    @Override
    public Value result(Environment env) {
      return count == 0
          ? Value.NULL
          : finite(average ? sum / (double) count : sum, average ? "avg" : "sum");
    }
  }

  /** Welford's method, which loses no precision to a large mean. */
  private static final class Spread extends OfNumbers {
    private final boolean sample;
    private final boolean root;
    private double mean;
    private double squares;

    Spread(SqlType argument, boolean sample, boolean root) {
      super(argument);
      this.sample = sample;
      this.root = root;
    }

    @Override
    void addNumber(Value number, Environment env) {
      double value = Coercions.toDouble(number, env);
      double distance = value - mean;
      mean += distance / (double) count;
      squares += distance * (value - mean);
    }

    @Override
    public void merge(Accumulator later) {
      Spread other = (Spread) later;
      if (other.count > 0) {
        double distance = other.mean - mean;
        double share = (double) other.count / (double) (count + other.count);
        squares += other.squares + distance * share * (double) count * distance;
        mean += distance * share;
        count += other.count;
      }
    }

    @Override
    public Value result(Environment env) {
      double degrees = (double) (sample ? count - 1 : count);
      return degrees <= 0
          ? Value.NULL
          : finite(root ? Math.sqrt(squares / degrees) : squares / degrees, "variance");
    }
  }
}
