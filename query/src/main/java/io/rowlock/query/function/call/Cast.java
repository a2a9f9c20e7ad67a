package io.rowlock.query.function.call;

import io.rowlock.query.convert.Casts;
import io.rowlock.query.convert.Coercions;
import io.rowlock.query.expr.Coercibility;
import io.rowlock.query.expr.Constant;
import io.rowlock.query.expr.Environment;
import io.rowlock.query.expr.Expr;
import io.rowlock.query.value.SqlType;
import io.rowlock.query.value.TypeKind;
import io.rowlock.query.value.Value;

/** An expression converted to another type. */
public record Cast(Expr operand, SqlType type, Coercibility coercibility) implements Expr {
  /** The expression itself if it has the type already. */
  public static Expr to(SqlType type, Expr operand) {
    if (operand.type().equals(type)) {
      return operand;
    }
    Cast cast = new Cast(operand, type, operand.coercibility());
    return operand instanceof Constant ? Folding.fold(cast) : cast;
  }

  @Override
  public boolean nullable() {
    TypeKind from = operand.type().kind();
    boolean mayRoundOutOfRange = type.kind().hasDate() && operand.type().scale() > type.scale();
    return operand.nullable()
        || mayRoundOutOfRange
        || (type.kind().isTemporal() && !from.isTemporal())
        || (type.kind().isText() && from.isBinary());
  }

  @Override
  public Value evaluate(Value[] row, Environment env) {
    long held = env.heldBytes();
    Value result =
        Casts.convert(operand.evaluate(row, env), Coercions.jsonSourceType(operand), type, env);
    // A string that stays of its family is passed on, not copied, unless it is padded.
    if (type.kind() == TypeKind.BINARY || type.kind().family() != operand.type().kind().family()) {
      env.hold(held + result.weight());
    }
    return result;
  }
}
