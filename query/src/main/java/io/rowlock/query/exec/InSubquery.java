package io.rowlock.query.exec;

import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;

/**
 * IN as questions of whether a row exists, each of which an index may answer.
 *
 * @param equal whether a row is equal to the value
 * @param anyRow whether there is any; asked only if the value is NULL
 * @param nullRow whether a row is NULL
 */
public record InSubquery(
    Expr value, ExistsSubquery equal, Expr anyRow, Expr nullRow, boolean nullable)
    implements SubqueryExpr {
  @Override
  public int number() {
    return equal.number();
  }

  @Override
  public SqlType type() {
    return SqlType.BOOLEAN;
  }

  @Override
  public Value evaluate(Value[] row, Environment env) {
    boolean isNull = value.nullable() && value.evaluate(row, env).isNull();
    if (!isNull && equal.evaluate(row, env).isTrue()) {
      return Value.TRUE;
    }
    return (isNull ? anyRow : nullRow).evaluate(row, env).isTrue() ? Value.NULL : Value.FALSE;
  }
}
