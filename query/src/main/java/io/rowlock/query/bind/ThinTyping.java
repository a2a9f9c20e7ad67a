package io.rowlock.query.bind;

import io.rowlock.query.plan.Bound;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.function.call.FunctionError;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;

/**
 * Where the thin dialect types an expression as Ignite does, and not as MySQL. Its clients cast a
 * result to the class that they expect, so an INT must not turn into a BIGINT or a DECIMAL.
 */
final class ThinTyping {
  /** Ignite's names for functions that have another here. */
  private static final Map<String, String> SYNONYMS =
      Map.of("nvl", "ifnull", "rand_uuid", "random_uuid");

  /** These give an INT if their operands are no wider. */
  private static final Set<String> ARITHMETIC =
      Set.of("+", "-", "*", "div", "%", "mod", "negate", "abs");

  private static final Set<String> ALWAYS_INT =
      Set.of(
          "length", "char_length", "character_length", "octet_length", "locate", "instr", "ascii");

  /** A number as a narrower integer. It loses its fraction, and fails if the rest does not fit. */
  private record Narrowed(Expr operand, SqlType type) implements Expr {
    @Override
    public boolean nullable() {
      return operand.nullable();
    }

    @Override
    public Value evaluate(Value[] row, Environment env) {
      Value value = operand.evaluate(row, env);
      if (value.isNull()
          || (value instanceof Value.Int whole && whole.value() == (int) whole.value())) {
        return value;
      }
      BigInteger whole = value.toDecimal().toBigInteger();
      if (whole.bitLength() >= type.kind().maxBytes() * Byte.SIZE) {
        throw FunctionError.OUT_OF_RANGE.error(type.kind(), value.text());
      }
      return Value.of(whole.longValue());
    }
  }

  private ThinTyping() {}

  static SqlType typeOf(Expression.Literal literal) {
    return literal.type().equals(SqlType.BIGINT)
            && literal.value() instanceof Value.Int whole
            && whole.value() == (int) whole.value()
        ? SqlType.INT
        : literal.type();
  }

  /**
   * @param binder binds a call by MySQL's rules
   */
  static Bound call(
      String written, List<Bound> operands, BiFunction<String, List<Bound>, Bound> binder) {
    String name = SYNONYMS.getOrDefault(written, written);
    if (name.equals("/")
        && operands.stream().allMatch(operand -> operand.type().kind().isInteger())) {
      name = "div";
    } else if (name.equals("length")
        && operands.stream().allMatch(operand -> operand.type().kind().isText())) {
      name = "char_length";
    }
    Bound result = binder.apply(name, operands);
    boolean isInt =
        ALWAYS_INT.contains(name)
            || (ARITHMETIC.contains(name) && operands.stream().allMatch(ThinTyping::fitsInt));
    return isInt ? narrow(result, SqlType.INT) : result;
  }

  /** The sum of integers is a BIGINT, and their average an integer too. */
  static Bound aggregate(String name, List<Bound> arguments, Bound result) {
    boolean averages = name.equals("avg");
    if ((!averages && !name.equals("sum")) || !arguments.get(0).type().kind().isInteger()) {
      return result;
    }
    return narrow(result, averages && fitsInt(arguments.get(0)) ? SqlType.INT : SqlType.BIGINT);
  }

  private static boolean fitsInt(Bound operand) {
    SqlType type = operand.type();
    return type.kind().isInteger() && !type.unsigned() && type.kind().maxBytes() <= Integer.BYTES;
  }

  private static Bound narrow(Bound number, SqlType type) {
    if (number.expr() instanceof Constant constant
        && constant.value() instanceof Value.Int whole
        && whole.value() == (int) whole.value()) {
      return Bound.of(new Constant(whole, type));
    }
    return Bound.call(
        new Narrowed(number.expr(), type), "narrow", List.of(number), Bound.Stability.PURE);
  }
}
