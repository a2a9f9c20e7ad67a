package io.rowlock.query.exec;

import io.rowlock.sql.expr.Expr;

/**
 * An expression that reads a subquery's rows. Only its statement's {@link Execution} can evaluate
 * it.
 */
public interface SubqueryExpr extends Expr {
  /** That of the subquery in its plan. */
  int number();
}
