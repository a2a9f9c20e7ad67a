package io.rowlock.query.bind;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.lock.LockMode;
import io.rowlock.engine.lock.WaitPolicy;
import io.rowlock.query.access.Privilege;
import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.query.exec.TableUse;
import io.rowlock.query.modify.RowUpdater;
import io.rowlock.query.modify.TargetTable;
import io.rowlock.query.plan.PlanError;
import io.rowlock.sql.ast.Assignment;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.expr.Expr;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Finds the tables and columns that a write changes, and checks that it may. */
final class WriteTargets {
  private final Binding binding;
  private final From from;
  private final String verb;
  private final boolean ignore;
  private final Map<TableUse, TargetTable> targets = new LinkedHashMap<>();

  /**
   * @param verb the statement, as error messages call it
   */
  WriteTargets(Binding binding, From from, String verb, boolean ignore) {
    this.binding = binding;
    this.from = from;
    this.verb = verb;
    this.ignore = ignore;
  }

  /** The one table behind a name. */
  TableUse tableOf(From.Source source) {
    if (source.tables().size() > 1 && verb.equals("DELETE")) {
      throw PlanError.DELETE_FROM_JOIN_VIEW.error(source.owner().alias());
    }
    if (source.tables().size() != 1 && verb.equals("INSERT")) {
      throw PlanError.NOT_INSERTABLE.error(source.owner().alias());
    }
    if (source.tables().size() != 1) {
      throw PlanError.NOT_UPDATABLE.error(source.owner().alias(), verb);
    }
    return source.tables().get(0);
  }

  TargetTable target(From.Source source, TableUse table, Privilege privilege) {
    source.require(privilege, table);
    table.lockRows(new TableUse.Locking(LockMode.EXCLUSIVE, WaitPolicy.WAIT));
    return targets.computeIfAbsent(table, use -> new TargetTable(use, source.check(), ignore));
  }

  /** The stored column that a name in a SET or a column list stands for. */
  ScopeColumn column(Scope scope, Expression.Column name) {
    ScopeColumn column = scope.within(null).require(name, "field list");
    From.Source source = sourceOf(column);
    if (source.tables().isEmpty()) {
      throw PlanError.NOT_UPDATABLE.error(source.owner().alias(), verb);
    }
    if (column.stored() == null || !source.tables().contains(column.stored())) {
      throw PlanError.COLUMN_NOT_UPDATABLE.error(column.name());
    }
    return column;
  }

  /** The value for a column; empty for DEFAULT, which is all that a generated column takes. */
  static Optional<Expr> value(Binder binder, TableUse table, int column, Expression expression) {
    if (expression instanceof Expression.Default byName && byName.column() == null) {
      return Optional.empty();
    }
    requireNotGenerated(table, column);
    return Optional.of(binder.bind(expression, ExpressionPosition.VALUE).expr());
  }

  static void requireNotGenerated(TableUse table, int column) {
    ColumnDefinition definition = table.table().column(column).definition();
    if (definition.generated() != null) {
      throw PlanError.GENERATED_COLUMN_ASSIGNED.error(
          definition.name(), table.table().definition().name().name());
    }
  }

  /**
   * An updater for each table that the assignments name.
   *
   * @param scope where the assigned columns are looked for
   */
  List<RowUpdater> updaters(Scope scope, List<Assignment> assignments, Binder binder) {
    Map<TargetTable, List<RowUpdater.Setter>> setters = new LinkedHashMap<>();
    for (Assignment assignment : assignments) {
      ScopeColumn column = column(scope, assignment.column());
      TableUse table = requireNonNull(column.stored());
      Expr value = value(binder, table, column.index(), assignment.value()).orElse(null);
      setters
          .computeIfAbsent(
              target(sourceOf(column), table, Privilege.UPDATE), target -> new ArrayList<>())
          .add(new RowUpdater.Setter(column.index(), value));
    }
    boolean sequential = !binding.context.rules().syntax().isThin();
    return setters.entrySet().stream()
        .map(entry -> new RowUpdater(entry.getKey(), entry.getValue(), sequential))
        .toList();
  }

  /**
   * Requires SELECT on each table whose columns are read. Every expression must have been bound.
   */
  void requireSelectWhereRead() {
    for (From.Source source : from.sources()) {
      for (TableUse table : source.tables()) {

        if (!targets.containsKey(table) || !binding.readAmong(table.slots()).isEmpty()) {
          source.require(Privilege.SELECT, table);
        }
      }
    }
  }

  private From.Source sourceOf(ScopeColumn column) {
    return from.sources().stream()
        .filter(source -> source.owner().equals(column.owner()))
        .findFirst()
        .orElseThrow();
  }
}
