package io.rowlock.query.exec;

import io.rowlock.query.expr.Coercibility;
import io.rowlock.query.expr.Environment;
import io.rowlock.query.expr.Expr;
import io.rowlock.query.value.SqlType;
import io.rowlock.query.value.Value;

/** The value of a subquery's only row, or NULL if it has none. */
public record ScalarSubquery(Execution execution, RowSource rows, Expr column) implements Expr {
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
    rows.open();
    Value value = Value.NULL;
    if (rows.next()) {
      value = execution.evaluate(column);
      if (rows.next()) {
        throw ExecutionError.SUBQUERY_ROWS.error();
      }
    }
    rows.close();
    return value;
  }
}
