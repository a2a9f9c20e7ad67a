package io.rowlock.sql.function.logic;

import io.rowlock.sql.convert.Coercions;
import io.rowlock.sql.convert.Comparison;
import io.rowlock.sql.expr.Coercibility;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.expr.Rounded;
import io.rowlock.sql.function.call.Folding;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;

/**
 * An operand that gives its values as a comparison wants them.
 *
 * @param literal whether text that is no date or time is an error
 */
record Comparand(Expr operand, SqlType from, Comparison comparison, boolean literal)
    implements Expr {
  /** For BETWEEN, IN and CASE. A constant is converted once, here, if that needs no session. */
  static Expr of(Expr operand, Comparison comparison) {
    return of(operand, comparison, false);
  }

  /** For the operators with two operands, which refuse a literal that is no date. */
  static Expr exacting(Expr operand, Comparison comparison) {
    return of(operand, comparison, comparison.type().kind().isTemporal() && !operand.readsRow());
  }

  private static Expr of(Expr written, Comparison comparison, boolean literal) {
    Expr operand = Rounded.exactOf(written);
    if (comparison.takes(operand.type())) {
      return operand;
    }
    Comparand whole =
        new Comparand(operand, Coercions.jsonSourceType(operand), comparison, literal);
    if (!(operand instanceof Constant)) {
      return whole;
    }
    // The instant depends on the session's zone, but the text need be read only once.
    if (comparison.type().kind() == TypeKind.TIMESTAMP
        && operand.type().kind().isString()
        && of(operand, new Comparison(SqlType.datetime(SqlType.MAX_FRACTION_DIGITS)))
            instanceof Constant local) {
      return new Comparand(local, local.type(), comparison, false);
    }
    return Folding.fold(whole);
  }

  @Override
  public SqlType type() {
    return comparison.type();
  }

  @Override
  public boolean nullable() {
    return operand.nullable() || (type().kind() == TypeKind.UUID && from.kind() != TypeKind.UUID);
  }

  @Override
  public Value evaluate(Value[] row, Environment env) {
    Value value = operand.evaluate(row, env);
    return literal
        ? comparison.convertLiteral(value, from, env)
        : comparison.convert(value, from, env);
  }

  @Override
  public Coercibility coercibility() {
    return operand.coercibility();
  }
}
