package io.rowlock.sql.expr;

import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;

/** A column, or another value that the executor puts into the row. */
public record Slot(int index, SqlType type, boolean nullable, Coercibility coercibility)
    implements Expr {
  /** One that holds to its collation as a column does. */
  public Slot(int index, SqlType type, boolean nullable) {
    this(index, type, nullable, Coercibility.IMPLICIT);
  }

  @Override
  public boolean isCondition() {
    return false;
  }

  @Override
  public Value evaluate(Value[] row, Environment env) {
    return row[index];
  }
}
