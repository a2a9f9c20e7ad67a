package io.rowlock.query.session;

import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.util.function.BiFunction;

/** An expression that reads or changes its session, and so only its statement may evaluate. */
record SessionExpr(SqlType type, BiFunction<Value[], Environment, Value> body) implements Expr {
  @Override
  public boolean nullable() {
    return true;
  }

  @Override
  public Value evaluate(Value[] row, Environment env) {
    return body.apply(row, env);
  }
}
