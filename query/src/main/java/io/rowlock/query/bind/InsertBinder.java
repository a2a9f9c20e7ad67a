package io.rowlock.query.bind;

import io.rowlock.query.access.Privilege;
import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.query.exec.TableUse;
import io.rowlock.query.modify.Insert;
import io.rowlock.query.modify.InsertSource;
import io.rowlock.query.modify.RowUpdater;
import io.rowlock.query.modify.TargetTable;
import io.rowlock.query.plan.Logical;
import io.rowlock.query.plan.PlanContext;
import io.rowlock.query.plan.PlanError;
import io.rowlock.query.plan.ShortLists;
import io.rowlock.query.table.Index;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.SelectItem;
import io.rowlock.sql.ast.TableReference;
import io.rowlock.sql.ast.Write;
import io.rowlock.sql.error.GeneralError;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.expr.Slot;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Binds INSERT and REPLACE. */
final class InsertBinder {
  private final Binding binding;
  private final Namespace namespace;
  private final Write.Insert insert;
  private final From from;
  private final From.Source source;
  private final WriteTargets targets;
  private final TableUse table;
  private final TargetTable target;
  private final Binder binder;

  /** The columns of the SELECT, which ON DUPLICATE KEY UPDATE may name. */
  private final List<ScopeColumn> selected = new ArrayList<>();

  /** The rows of the SELECT, if there is one. */
  private Logical input = new Logical.OneRow();

  InsertBinder(Binding binding, Namespace namespace, Write.Insert insert) {
    this.binding = binding;
    this.namespace = namespace;
    this.insert = insert;
    from =
        new FromBinder(binding, namespace, null, false)
            .resolve(new TableReference.Named(insert.table()), List.of());
    source = from.sources().get(0);
    targets = new WriteTargets(binding, from, "INSERT", insert.ignore());
    table = targets.tableOf(source);
    target = targets.target(source, table, Privilege.INSERT);
    binder = new Binder(binding, namespace, from.scope(), "field list");
  }

  BoundWrite bind() {
    if (insert.source() instanceof Write.Source.FromFile file) {
      LoadBinder.Input fields =
          new LoadBinder(binding, targets, from.scope(), binder).bind(file, table);
      return bind(fields.rows(), fields.columns());
    }
    List<Integer> columns = columns(targets, from.scope(), insert.columns());
    return bind(
        insert.source() instanceof Write.Source.Rows values
            ? values(values.rows(), columns)
            : query(((Write.Source.FromQuery) insert.source()).query(), columns),
        columns);
  }

  private BoundWrite bind(InsertSource rows, List<Integer> columns) {
    Insert.OnConflict onConflict = onConflict(columns);
    List<BoundQuery.Output> returning = binder.outputs(insert.returning());
    targets.requireSelectWhereRead();
    PlanContext.Rules rules = binding.context.rules();
    return new BoundWrite(
        input,
        new Insert(
            target, columns, rows, onConflict, rules.zeroGenerates(), rules.countsFoundRows()),
        returning,
        insert.ignore());
  }

  /** The places in the table of the named columns, or of all if none is named. */
  static List<Integer> columns(WriteTargets targets, Scope scope, List<String> names) {
    List<String> all =
        names.isEmpty() ? scope.expand(null).stream().map(ScopeColumn::name).toList() : names;
    Set<Integer> columns = new LinkedHashSet<>();
    for (String name : all) {
      if (!columns.add(targets.column(scope, Expression.column(name)).index())) {
        throw PlanError.COLUMN_TWICE.error(name);
      }
    }
    return List.copyOf(columns);
  }

  static List<Optional<Expr>> row(
      Binder binder, TableUse table, List<Integer> columns, List<Expression> values, int number) {
    if (values.size() != columns.size()) {
      throw PlanError.VALUE_COUNT.error(number);
    }
    List<Optional<Expr>> row = new ArrayList<>(values.size());
    for (int i = 0; i < values.size(); i++) {
      row.add(WriteTargets.value(binder, table, columns.get(i), values.get(i)));
    }
    return row;
  }

  private InsertSource values(List<List<Expression>> rows, List<Integer> columns) {
    List<List<Optional<Expr>>> bound = new ArrayList<>(rows.size());
    for (List<Expression> values : rows) {
      binding.execution.checkpoint(1);
      boolean allDefaults = values.isEmpty() && insert.columns().isEmpty();
      bound.add(allDefaults ? List.of() : row(binder, table, columns, values, bound.size() + 1));
    }
    return new InsertSource.Values(bound);
  }

  private InsertSource query(Query query, List<Integer> columns) {
    List<SelectItem> extras =
        query instanceof Query.Select select && !select.distinct() && select.groupBy().isEmpty()
            ? sourceColumnsInAssignments()
            : List.of();
    Query widened = extras.isEmpty() ? query : ((Query.Select) query).alsoSelecting(extras);
    Binding.Nested nested =
        binding.nested(() -> QueryBinder.bind(binding, namespace, null, widened));
    if (nested.outputs().size() != columns.size() + extras.size()) {
      throw PlanError.VALUE_COUNT.error(1);
    }
    columns.forEach(column -> WriteTargets.requireNotGenerated(table, column));
    input = nested.rows();
    binding.markRead(input.slots());
    List<Slot> slots = nested.rows().query().columns();
    for (int i = 0; i < slots.size(); i++) {
      ScopeColumn column = nested.outputs().get(i).source();
      if (column != null) {
        selected.add(
            new ScopeColumn(column.owner(), column.name(), false, slots.get(i), null, null));
      }
    }
    return new InsertSource.OfQuery(
        input.slots().stream().toArray(),
        ShortLists.map(slots.subList(0, columns.size()), Optional::of));
  }

  /**
   * The columns that ON DUPLICATE KEY UPDATE reads and the table lacks. The SELECT must give them.
   */
  private List<SelectItem> sourceColumnsInAssignments() {
    if (!(insert.onDuplicate() instanceof Write.OnDuplicate.Assign assign)) {
      return List.of();
    }
    return assign.assignments().stream()
        .flatMap(assignment -> assignment.value().parts())
        .filter(
            part ->
                part instanceof Expression.Column name
                    && from.scope().findHere(name, "field list") == null)
        .distinct()
        .<SelectItem>map(name -> new SelectItem.Single(name, null, ""))
        .toList();
  }

  private Insert.OnConflict onConflict(List<Integer> columns) {
    Write.OnDuplicate mode = insert.onDuplicate();
    if (mode instanceof Write.OnDuplicate.Fail) {
      return new Insert.OnConflict.Fail();
    }
    if (mode instanceof Write.OnDuplicate.Replace) {
      source.require(Privilege.DELETE, table);
      return new Insert.OnConflict.Replace(
          !binding.catalog.referencesTo(table.table().definition().name()).isEmpty());
    }
    int newRow = binding.allocate(table.table().width());
    return mode instanceof Write.OnDuplicate.Assign assign
        ? assign(assign, columns, newRow)
        : upsert((Write.OnDuplicate.Upsert) mode, columns, newRow);
  }

  private Insert.OnConflict assign(
      Write.OnDuplicate.Assign assign, List<Integer> columns, int newRow) {
    ScopeColumn.Owner alias =
        new ScopeColumn.Owner("", "", Objects.requireNonNullElse(assign.rowAlias(), ""));
    List<ScopeColumn> inserted =
        ScopeColumn.of(alias, table.table().definition().columns(), newRow, null);
    List<ScopeColumn> others = new ArrayList<>(selected);
    if (!assign.columnAliases().isEmpty()) {
      if (assign.columnAliases().size() != columns.size()) {
        throw PlanError.COLUMN_LIST_WIDTH.error();
      }
      for (int i = 0; i < columns.size(); i++) {
        others.add(inserted.get(columns.get(i)).as(alias, assign.columnAliases().get(i)));
      }
    } else if (assign.rowAlias() != null) {
      others.addAll(inserted);
    }
    Binder values =
        new Binder(binding, namespace, from.scope().within(Scope.of(others, null)), "field list")
            .withInserted(
                column -> column.stored() == null ? column : inserted.get(column.index()));
    return new Insert.OnConflict.Update(
        targets.updaters(from.scope(), assign.assignments(), values).get(0), newRow, null);
  }

  /** Sets the given columns of the row that has the same key. */
  private Insert.OnConflict upsert(
      Write.OnDuplicate.Upsert upsert, List<Integer> columns, int newRow) {
    source.require(Privilege.UPDATE, table);
    Index key = table.table().primaryKey();
    if (!upsert.key().isEmpty()) {
      Set<Integer> named = Set.copyOf(columns(targets, from.scope(), upsert.key()));
      key =
          table.table().indexes().stream()
              .filter(
                  index ->
                      index.definition().unique()
                          && named.equals(
                              index.definition().parts().stream()
                                  .map(IndexDefinition.Part::column)
                                  .collect(Collectors.toSet())))
              .findFirst()
              .orElseThrow(
                  () ->
                      GeneralError.NOT_SUPPORTED.error(
                          "MERGE with a KEY that is not a unique key"));
    }
    List<RowUpdater.Setter> setters =
        columns.stream()
            .map(
                column ->
                    new RowUpdater.Setter(
                        column,
                        new Slot(
                            newRow + column,
                            table.table().column(column).definition().type(),
                            true)))
            .toList();
    return new Insert.OnConflict.Update(new RowUpdater(target, setters, false), newRow, key);
  }
}
