package io.rowlock.sql.function.call;

import io.rowlock.sql.convert.Casts;
import io.rowlock.sql.convert.Coercions;
import io.rowlock.sql.expr.Coercibility;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;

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
        || (type.kind() == TypeKind.TIMESTAMP && from != TypeKind.TIMESTAMP)
        || mayRoundOutOfRange
        || (type.kind().isTemporal() && !from.isTemporal())
        || (type.kind().isText() && from.isBinary());
  }

  @Override
  public boolean readsRow() {
    return operand.readsRow();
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
