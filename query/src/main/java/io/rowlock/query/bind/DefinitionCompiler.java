package io.rowlock.query.bind;

import io.rowlock.query.catalog.CatalogError;
import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.object.ObjectFunctions;
import io.rowlock.query.plan.PlanError;
import io.rowlock.query.table.ColumnExpressions;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.expr.Slot;
import io.rowlock.sql.function.Functions;
import java.util.List;
import java.util.Optional;

/**
 * Compiles the expressions of a table's definition. They are shared by all sessions, so they may
 * use columns, constants and functions, and nothing else.
 */
public record DefinitionCompiler(ObjectFunctions objectFunctions) implements ColumnExpressions {
  @Override
  public Expr compile(Expression expression, TableDefinition table) {
    if (expression instanceof Expression.Literal literal) {
      return new Constant(literal.value(), literal.type());
    }
    if (expression instanceof Expression.Column name) {
      int index = table.columnIndex(name.name());
      if (index < 0) {
        throw CatalogError.UNKNOWN_COLUMN.error(name.name(), "generated column function");
      }
      ColumnDefinition column = table.columns().get(index);
      return new Slot(index, column.type(), true);
    }
    if (expression instanceof Expression.Cast cast) {
      return Functions.cast(compile(cast.operand(), table), cast.type());
    }
    Optional<Expr> compiled = Optional.empty();
    if (expression instanceof Expression.Call call) {
      List<Expr> arguments =
          call.arguments().stream().map(argument -> compile(argument, table)).toList();
      compiled =
          Functions.call(call.name(), arguments)
              .or(() -> objectFunctions.call(call.name(), arguments));
    }
    return compiled.orElseThrow(
        () -> PlanError.NOT_ALLOWED_IN_DEFINITION.error(table.name().name()));
  }
}
