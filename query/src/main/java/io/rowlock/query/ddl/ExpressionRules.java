package io.rowlock.query.ddl;

import io.rowlock.query.catalog.CatalogError;
import io.rowlock.query.catalog.CheckDefinition;
import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.plan.PlanError;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.error.GeneralError;
import io.rowlock.sql.function.Functions;

/** What the expressions of a table's defaults, generated columns, keys and checks may contain. */
record ExpressionRules(TableDefinition table) {
  void check() {
    for (int i = 0; i < table.columns().size(); i++) {
      int place = i;
      ColumnDefinition column = table.columns().get(i);
      if (column.generated() != null) {
        column
            .generated()
            .expression()
            .parts()
            .forEach(part -> checkComputed(column.name(), part, place));
      } else if (column.defaultValue() != null) {
        column.defaultValue().parts().forEach(part -> checkDefault(column.name(), part, place));
      }
    }
    for (CheckDefinition check : table.checks()) {
      check
          .condition()
          .parts()
          .forEach(part -> checkComputed(check.name(), part, table.columns().size()));
    }
  }

  private void checkComputed(String owner, Expression part, int place) {
    requireStandAlone(owner, part);
    if (part instanceof Expression.Call call
        && Functions.names().contains(call.name())
        && !Functions.isDeterministic(call.name())) {
      throw place < table.columns().size() && table.columns().get(place).hidden()
          ? DefinitionError.KEY_NOT_DETERMINISTIC.error(call.name())
          : DefinitionError.NOT_DETERMINISTIC.error(owner, call.name());
    }
    if (part instanceof Expression.Column name) {
      int index = indexOf(name, owner);
      if (table.columns().get(index).autoIncrement()) {
        throw DefinitionError.REFERS_TO_AUTO_COLUMN.error(owner);
      }
      if (index >= place && table.columns().get(index).generated() != null) {
        throw DefinitionError.FORWARD_REFERENCE.error();
      }
    }
  }

  private void checkDefault(String owner, Expression part, int place) {
    requireStandAlone(owner, part);
    if (part instanceof Expression.Subquery
        || part instanceof Expression.Exists
        || part instanceof Expression.Quantified) {
      throw DefinitionError.QUERY_IN_DEFAULT.error(owner);
    }
    if (part instanceof Expression.Column name) {
      int index = indexOf(name, owner);
      ColumnDefinition other = table.columns().get(index);
      if (other.autoIncrement()) {
        throw DefinitionError.DEFAULT_FROM_AUTO_COLUMN.error(owner);
      }
      if (index >= place && (other.generated() != null || other.hasComputedDefault())) {
        throw DefinitionError.DEFAULT_FROM_LATER_COLUMN.error(owner);
      }
      if (other.generated() != null) {
        throw GeneralError.NOT_SUPPORTED.error("a default that refers to a generated column");
      }
    }
  }

  private static void requireStandAlone(String owner, Expression part) {
    if (part instanceof Expression.UserVariable
        || part instanceof Expression.AssignVariable
        || part instanceof Expression.SystemVariable) {
      throw DefinitionError.REFERS_TO_VARIABLE.error(owner);
    }
    if (part instanceof Expression.Aggregate) {
      throw PlanError.MISPLACED_AGGREGATE.error();
    }
  }

  private int indexOf(Expression.Column name, String owner) {
    int index = table.columnIndex(name.name());
    if (index < 0) {
      throw CatalogError.UNKNOWN_COLUMN.error(name.name(), "the expression of " + owner);
    }
    return index;
  }
}
