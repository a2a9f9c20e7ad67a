package io.rowlock.query.function.logic;

import io.rowlock.query.expr.Expr;
import io.rowlock.query.value.SqlType;

/** An expression that is true, false or NULL. */
interface Condition extends Expr {
  @Override
  default SqlType type() {
    return SqlType.BOOLEAN;
  }
}
