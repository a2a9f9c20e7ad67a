package io.rowlock.sql.function.number;

import io.rowlock.sql.convert.Coercions;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.expr.Rounded;
import io.rowlock.sql.function.call.Arguments;
import io.rowlock.sql.function.call.FunctionError;
import io.rowlock.sql.function.call.Operands;
import io.rowlock.sql.function.call.Registry;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Functions of doubles. They use StrictMath, so that a stored result is the same on every machine.
 */
public final class MathFunctions {
  private MathFunctions() {}

  public static void register(Registry registry) {
    unary(registry, "sqrt", StrictMath::sqrt);
    unary(registry, "exp", StrictMath::exp);
    unary(registry, "sin", StrictMath::sin);
    unary(registry, "cos", StrictMath::cos);
    unary(registry, "tan", StrictMath::tan);
    unary(registry, "cot", x -> 1 / StrictMath.tan(x));
    unary(registry, "asin", StrictMath::asin);
    unary(registry, "acos", StrictMath::acos);
    unary(registry, "degrees", StrictMath::toDegrees);
    unary(registry, "radians", StrictMath::toRadians);
    logarithm(registry, "ln", StrictMath::log);
    logarithm(registry, "log10", StrictMath::log10);
    logarithm(registry, "log2", MathFunctions::log2);
    registry.add("log", 1, 2, args -> args.partial(SqlType.DOUBLE, MathFunctions::log));
    registry.add(
        "atan, atan2",
        1,
        2,
        args ->
            args.partial(
                SqlType.DOUBLE,
                in -> Value.of(StrictMath.atan2(in.real(0), in.size() == 1 ? 1 : in.real(1)))));
    registry.add(
        "pow, power",
        2,
        2,
        args ->
            args.with(Rounded.exactOf(args.get(0)), Rounded.exactOf(args.get(1)))
                .partial(
                    SqlType.DOUBLE, in -> checked(StrictMath.pow(in.real(0), in.real(1)), in)));
    registry.add("pi", 0, 0, args -> Constant.of(Math.PI));
    registry.addVolatile("rand", 0, 1, MathFunctions::rand);
  }

  /** NULL outside the function's domain. */
  private static void unary(Registry registry, String name, DoubleUnaryOperator function) {
    registry.add(
        name,
        1,
        1,
        args ->
            args.with(Arithmetic.operand(args.get(0)))
                .partial(
                    SqlType.DOUBLE,
                    in -> {
                      double result = function.applyAsDouble(in.real(0));
                      return Double.isNaN(result) ? Value.NULL : checked(result, in);
                    }));
  }

  private static void logarithm(Registry registry, String name, DoubleUnaryOperator function) {
    registry.add(
        name,
        1,
        1,
        args ->
            args.partial(
                SqlType.DOUBLE,
                in -> {
                  double x = in.real(0);
                  return x > 0
                      ? Value.of(function.applyAsDouble(x))
                      : in.fail(FunctionError.INVALID_LOGARITHM.error());
                }));
  }

  private static double log2(double x) {
    int exponent = Math.getExponent(x);
    return exponent + StrictMath.log(Math.scalb(x, -exponent)) / StrictMath.log(2);
  }

  private static Value log(Operands in) {
    double base = in.size() == 1 ? Math.E : in.real(0);
    double x = in.real(in.size() - 1);
    if (x <= 0 || base <= 0 || base == 1) {
      return in.fail(FunctionError.INVALID_LOGARITHM.error());
    }
    return Value.of(StrictMath.log(x) / StrictMath.log(base));
  }

  private static Expr rand(Arguments args) {
    if (args.size() > 0) {
      return new SeededRandom(args.get(0));
    }
    return args.total(SqlType.DOUBLE, in -> Value.of(ThreadLocalRandom.current().nextDouble()));
  }

  static Value checked(double result, Operands in) {
    if (!Double.isFinite(result)) {
      String arguments =
          IntStream.range(0, in.size())
              .mapToObj(i -> Coercions.quoted(in.value(i)))
              .collect(Collectors.joining(","));
      throw FunctionError.OUT_OF_RANGE.error("DOUBLE", in.name() + "(" + arguments + ")");
    }
    return Value.of(result);
  }
}
