package io.rowlock.sql.function.number;

import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.function.call.Arguments;
import io.rowlock.sql.function.call.FunctionError;
import io.rowlock.sql.function.call.Operands;
import io.rowlock.sql.function.call.Registry;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;

/** Functions that keep an integer or a decimal exact: signs and rounding. */
public final class ExactFunctions {
  /** Rounding at more places than this, either side of the point, changes nothing further. */
  private static final int MAX_PLACES = 400;

  private ExactFunctions() {}

  public static void register(Registry registry) {
    registry.add("negate", 1, 1, ExactFunctions::negate);
    registry.add("abs", 1, 1, ExactFunctions::abs);
    registry.add(
        "sign",
        1,
        1,
        args -> args.total(SqlType.BIGINT, in -> Value.of((long) Math.signum(in.real(0)))));
    registry.add("floor", 1, 1, args -> round(args, RoundingMode.FLOOR));
    registry.add("ceil, ceiling", 1, 1, args -> round(args, RoundingMode.CEILING));
    registry.add("round", 1, 2, args -> round(args, RoundingMode.HALF_UP));
    registry.add("truncate", 2, 2, args -> round(args, RoundingMode.DOWN));
  }

  /** The widest type of the argument's kind of number. */
  private static SqlType widened(SqlType argument) {
    SqlType type = Arithmetic.numericType(argument);
    if (type.kind().isInteger()) {
      return type.unsigned() ? SqlType.BIGINT_UNSIGNED : SqlType.BIGINT;
    }
    return type.kind() == TypeKind.DECIMAL
        ? SqlType.decimal(type.precision(), type.scale())
        : SqlType.DOUBLE;
  }

  private static Expr negate(Arguments args) {
    SqlType widened = widened(args.type(0));
    if (widened.kind() == TypeKind.DOUBLE) {
      return args.total(widened, in -> Value.of(-in.real(0)));
    }
    Value constant = args.constant(0);
    boolean beyondBigint =
        constant != null
            && widened.kind().isInteger()
            && constant.toDecimal().negate().toBigInteger().bitLength() >= Long.SIZE;
    SqlType type =
        beyondBigint ? SqlType.decimal(20, 0) : widened.unsigned() ? SqlType.BIGINT : widened;
    return args.total(type, in -> exact(in.decimal(0).negate(), type, in));
  }

  private static Expr abs(Arguments args) {
    SqlType type = widened(args.type(0));
    return args.total(
        type,
        in ->
            type.kind() == TypeKind.DOUBLE
                ? Value.of(Math.abs(in.real(0)))
                : exact(in.decimal(0).abs(), type, in));
  }

  private static Expr round(Arguments args, RoundingMode mode) {
    SqlType argument = widened(args.type(0));
    Value wanted = args.constant(1);
    // Hidden digits decide how the others round, but are never shown.
    boolean keepsAll =
        wanted != null
            && argument.kind() == TypeKind.DECIMAL
            && args.type(0).kind() == TypeKind.DECIMAL
            && wanted.toLong() >= argument.scale();
    Expr number = keepsAll ? args.get(0) : Arithmetic.operand(args.get(0));
    Arguments call = args.size() == 1 ? args.with(number) : args.with(number, args.get(1));
    if (argument.kind() == TypeKind.DOUBLE) {
      return call.total(argument, in -> roundReal(in.real(0), places(in.integer(1, 0)), mode, in));
    }
    SqlType type = argument.kind().isInteger() ? argument : roundedType(args, argument, mode);
    return call.total(
        type, in -> exact(in.decimal(0).setScale(places(in.integer(1, 0)), mode), type, in));
  }

  private static SqlType roundedType(Arguments args, SqlType argument, RoundingMode mode) {
    int whole = argument.precision() - argument.scale() + 1;
    if ((mode == RoundingMode.FLOOR || mode == RoundingMode.CEILING)
        && whole < SqlType.BIGINT.precision()) {
      return SqlType.BIGINT;
    }
    Value places = args.size() == 1 ? Value.of(0) : args.constant(1);
    int scale =
        places == null
            ? argument.scale()
            : Math.min(argument.scale(), Math.max(0, places(places.toLong())));
    return SqlType.decimal(whole + scale, scale);
  }

  private static int places(long wanted) {
    return (int) Math.max(-MAX_PLACES, Math.min(MAX_PLACES, wanted));
  }

  /**
   * Scales, rounds to even and scales back in floating point, to give the results that MySQL does.
   */
  private static Value roundReal(double value, int places, RoundingMode mode, Operands in) {
    double unit = Math.pow(10, Math.abs(places));
    double scaled = places < 0 ? value / unit : value * unit;
    if (Double.isInfinite(unit) || Double.isInfinite(scaled)) {
      return Value.of(places < 0 ? 0 : value);
    }
    double whole =
        switch (mode) {
          case FLOOR -> Math.floor(scaled);
          case CEILING -> Math.ceil(scaled);
          case DOWN -> scaled < 0 ? Math.ceil(scaled) : Math.floor(scaled);
          default -> Math.rint(scaled);
        };
    return MathFunctions.checked(places < 0 ? whole * unit : whole / unit, in);
  }

  private static Value exact(BigDecimal number, SqlType type, Operands in) {
    if (type.kind() == TypeKind.DECIMAL) {
      return Value.of(number.setScale(type.scale(), RoundingMode.HALF_UP));
    }
    if (number.toBigInteger().bitLength() > (type.unsigned() ? Long.SIZE : Long.SIZE - 1)) {
      throw FunctionError.OUT_OF_RANGE.error(
          type.sql().toUpperCase(Locale.ROOT), in.name() + "(" + in.text(0) + ")");
    }
    return type.unsigned() ? Value.ofUnsigned(number.longValue()) : Value.of(number.longValue());
  }
}
