package io.rowlock.sql.function.logic;

import io.rowlock.sql.convert.Coercions;
import io.rowlock.sql.convert.Comparison;
import io.rowlock.sql.expr.Coercibility;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.function.call.Folding;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;

/** An operand that gives its values as a comparison wants them. */
record Comparand(Expr operand, SqlType from, Comparison comparison) implements Expr {
  /** A constant is converted once, here, if that needs no session. */
  static Expr of(Expr operand, Comparison comparison) {
    TypeKind.Family family = comparison.type().kind().family();
    if (family == operand.type().kind().family() && family != TypeKind.Family.TEMPORAL) {
      return operand;
    }
    if (!(operand instanceof Constant)) {
      return new Comparand(operand, Coercions.jsonSourceType(operand), comparison);
    }
    // The instant depends on the session's zone, but the text need be read only once.
    boolean local =
        comparison.type().kind() == TypeKind.TIMESTAMP && operand.type().kind().isString();
    Expr constant =
        local
            ? of(operand, new Comparison(SqlType.datetime(SqlType.MAX_FRACTION_DIGITS)))
            : operand;
    return Folding.fold(new Comparand(constant, constant.type(), comparison));
  }

  @Override
  public SqlType type() {
    return comparison.type();
  }

  @Override
  public boolean nullable() {
    TypeKind to = type().kind();
    return operand.nullable()
        || ((to.isTemporal() || to == TypeKind.UUID) && to.family() != from.kind().family());
  }

  @Override
  public Value evaluate(Value[] row, Environment env) {
    return comparison.convert(operand.evaluate(row, env), from, env);
  }

  @Override
  public Coercibility coercibility() {
    return operand.coercibility();
  }
}
