package io.rowlock.query.exec;

import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;

/** Whether a subquery has a row. */
public record ExistsSubquery(RowSource rows) implements Expr {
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
    rows.open();
    boolean found = rows.next();
    rows.close();
    return Value.of(found);
  }
}
