package io.rowlock.sql.function.logic;

import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.SqlType;

/** An expression that is true, false or NULL. */
interface BooleanExpr extends Expr {
  @Override
  default SqlType type() {
    return SqlType.BOOLEAN;
  }
}
