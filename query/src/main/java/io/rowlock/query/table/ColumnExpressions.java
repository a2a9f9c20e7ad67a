package io.rowlock.query.table;

import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.expr.Expr;

/** Turns a default, a generated column or a check into an expression over the table's columns. */
@FunctionalInterface
public interface ColumnExpressions {
  /** Column {@code i} is slot {@code i}. */
  Expr compile(Expression expression, TableDefinition table);
}
