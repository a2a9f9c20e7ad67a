package io.rowlock.query.exec;

import io.rowlock.sql.expr.Coercibility;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;

/** The value of a subquery's only row, or NULL if it has none. */
public record ScalarSubquery(int number, Expr column) implements SubqueryExpr {
  @Override
  public SqlType type() {
    return column.type();
  }

  @Override
  public Coercibility coercibility() {
    return column.coercibility();
  }

  @Override
  public boolean nullable() {
    return true;
  }

  @Override
  public Value evaluate(Value[] row, Environment env) {
    RowSource rows = Execution.of(env).subquery(number);
    rows.open();
    Value value = Value.NULL;
    if (rows.next()) {
      value = column.evaluate(row, env);
      if (rows.next()) {
        throw ExecutionError.SUBQUERY_ROWS.error();
      }
    }
    rows.close();
    return value;
  }
}
