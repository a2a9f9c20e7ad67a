package io.rowlock.sql.expr;

import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;

/**
 * An argument that is read from its slot, so that one plan serves for many values. It is never
 * NULL, and counts as a literal in all else.
 */
public record Parameter(int slot, SqlType type) implements Expr {
  @Override
  public boolean nullable() {
    return false;
  }

  @Override
  public boolean readsRow() {
    return false;
  }

  @Override
  public Value evaluate(Value[] row, Environment env) {
    return row[slot];
  }

  @Override
  public Coercibility coercibility() {
    return Coercibility.COERCIBLE;
  }
}
