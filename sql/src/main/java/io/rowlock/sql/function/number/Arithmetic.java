package io.rowlock.sql.function.number;

import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.expr.Rounded;
import io.rowlock.sql.expr.SqlMode;
import io.rowlock.sql.function.call.Arguments;
import io.rowlock.sql.function.call.Cast;
import io.rowlock.sql.function.call.FunctionError;
import io.rowlock.sql.function.call.Registry;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;

/**
 * An arithmetic operator on two numeric operands.
 *
 * @param rounded false for a DECIMAL that feeds more arithmetic, and so keeps digits beyond its
 *     type's scale: that is how 1 / 3 * 3 comes to 1.0000
 */
public record Arithmetic(
    Operation operation, Expr left, Expr right, SqlType type, boolean nullable, boolean rounded)
    implements Expr {
  /** The most digits after the point that an unrounded result keeps. */
  private static final int MAX_WORKING_SCALE = 72;

  public static void register(Registry registry) {
    registry.add("+", 2, 2, args -> of(Operation.ADD, args));
    registry.add("-", 2, 2, args -> of(Operation.SUBTRACT, args));
    registry.add("*", 2, 2, args -> of(Operation.MULTIPLY, args));
    registry.add("/", 2, 2, args -> of(Operation.DIVIDE, args));
    registry.add("div", 2, 2, args -> of(Operation.QUOTIENT, args));
    registry.add("%, mod", 2, 2, args -> of(Operation.REMAINDER, args));
  }

  private static Expr of(Operation operation, Arguments args) {
    Expr left = operand(args.get(0));
    Expr right = operand(args.get(1));
    return new Arithmetic(
        operation,
        left,
        right,
        operation.resultType(numericType(args.type(0)), numericType(args.type(1))),
        args.anyNullable() || operation.divides(),
        true);
  }

  /** The type that values of a type have in arithmetic. */
  public static SqlType numericType(SqlType type) {
    if (type.kind().isNumeric()) {
      return type;
    }
    if (type.kind().isTemporal()) {
      return type.scale() == 0 ? SqlType.BIGINT : SqlType.decimal(type.precision(), type.scale());
    }
    return type.kind().isBinary() && type.unsigned() ? SqlType.BIGINT_UNSIGNED : SqlType.DOUBLE;
  }

  /** The expression as a number, for a consumer that rounds to a scale of its own. */
  public static Expr operand(Expr expr) {
    if (expr instanceof Arithmetic inner) {
      return new Arithmetic(
          inner.operation, inner.left, inner.right, inner.type, inner.nullable, false);
    }
    return expr instanceof Rounded rounded
        ? rounded.exact()
        : Cast.to(numericType(expr.type()), expr);
  }

  @Override
  public boolean readsRow() {
    return left.readsRow() || right.readsRow();
  }

  @Override
  public Value evaluate(Value[] row, Environment env) {
    Value a = left.evaluate(row, env);
    Value b = right.evaluate(row, env);
    if (a.isNull() || b.isNull()) {
      return Value.NULL;
    }
    if (operation.divides() && !b.isTrue()) {
      if (env.has(SqlMode.ERROR_FOR_DIVISION_BY_ZERO)) {
        env.complain(FunctionError.DIVISION_BY_ZERO.error());
      }
      return Value.NULL;
    }
    return switch (type.kind()) {
      case DOUBLE -> real(a, b);
      case DECIMAL -> decimal(a, b);
      default -> integer(a, b);
    };
  }

  private Value integer(Value a, Value b) {
    if (a instanceof Value.Int x && b instanceof Value.Int y) {
      try {
        return Value.of(operation.apply(x.value(), y.value()));
      } catch (ArithmeticException overflow) {
        throw operation.overflow(type, a, b);
      }
    }
    BigInteger result = operation.apply(a.toDecimal(), b.toDecimal()).toBigInteger();
    if (type.unsigned()
        ? result.signum() < 0 || result.bitLength() > Long.SIZE
        : result.bitLength() >= Long.SIZE) {
      throw operation.overflow(type, a, b);
    }
    return type.unsigned() ? Value.ofUnsigned(result.longValue()) : Value.of(result.longValue());
  }

  private Value decimal(Value a, Value b) {
    BigDecimal result = operation.apply(a.toDecimal(), b.toDecimal());
    int scale = rounded ? type.scale() : Math.min(result.scale(), MAX_WORKING_SCALE);
    result = result.setScale(scale, RoundingMode.HALF_UP);
    if (result.precision() - scale > SqlType.MAX_PRECISION) {
      throw operation.overflow(type, a, b);
    }
    return Value.of(result);
  }

  private Value real(Value a, Value b) {
    double result = operation.apply(a.toDouble(), b.toDouble());
    if (!Double.isFinite(result)) {
      throw operation.overflow(type, a, b);
    }
    return Value.of(result);
  }
}
