package io.rowlock.query.exec;

import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;

/** Whether a subquery has a row. */
public record ExistsSubquery(int number) implements SubqueryExpr {
  @Override
  public SqlType type() {
    return SqlType.BOOLEAN;
  }

  @Override
  public boolean nullable() {
    return false;
  }

  @Override
  public Value evaluate(Value[] row, Environment env) {
    RowSource rows = Execution.of(env).subquery(number);
    rows.open();
    boolean found = rows.next();
    rows.close();
    return Value.of(found);
  }
}
