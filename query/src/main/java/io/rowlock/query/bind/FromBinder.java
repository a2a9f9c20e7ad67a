package io.rowlock.query.bind;

import io.rowlock.query.access.Authorizer;
import io.rowlock.query.access.Privilege;
import io.rowlock.query.catalog.CatalogError;
import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.Relation;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.catalog.ViewDefinition;
import io.rowlock.query.exec.TableUse;
import io.rowlock.query.modify.TargetTable;
import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.ImplicitView;
import io.rowlock.query.plan.Logical;
import io.rowlock.query.plan.OrderItem;
import io.rowlock.query.plan.PlanError;
import io.rowlock.query.plan.ShortLists;
import io.rowlock.query.plan.SystemTable;
import io.rowlock.query.table.Index;
import io.rowlock.query.table.Table;
import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Hint;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.SelectItem;
import io.rowlock.sql.ast.TableReference;
import io.rowlock.sql.error.GeneralError;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.expr.Slot;
import io.rowlock.sql.function.Functions;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Resolves a FROM clause. A simple view or derived table is merged into it, so that the query's
 * conditions can use the indexes of the tables behind it.
 */
final class FromBinder {
  /** As in MySQL. It bounds the search for a join order, and the stack. */
  private static final int MAX_JOINED = 61;

  private final Binding binding;
  private final Namespace namespace;
  private final @Nullable Scope outer;
  private final boolean requiresSelect;
  private Hints hints;

  /**
   * @param requiresSelect false for a write's own FROM, whose binder checks the privileges
   */
  FromBinder(Binding binding, Namespace namespace, @Nullable Scope outer, boolean requiresSelect) {
    this.binding = binding;
    this.namespace = namespace;
    this.outer = outer;
    this.requiresSelect = requiresSelect;
    hints = new Hints(binding, List.of());
  }

  From resolve(@Nullable TableReference reference, List<Hint> given) {
    return resolve(reference, given, false);
  }

  private From resolve(@Nullable TableReference reference, List<Hint> given, boolean padded) {
    hints = new Hints(binding, given);
    return hints.applyTo(
        reference == null
            ? new From(new Logical.OneRow(), Scope.EMPTY.within(outer), List.of())
            : part(reference, padded, outer));
  }

  /**
   * @param preceding what a lateral table in it can name: the tables before it, and then outer
   *     blocks
   */
  private From part(TableReference reference, boolean padded, @Nullable Scope preceding) {
    if (reference instanceof TableReference.Join join) {
      return join(join, padded, preceding);
    }
    binding.countSources(1);
    From table = leaf(reference, padded, preceding);
    hints.noteTable(table);
    return table;
  }

  private From leaf(TableReference reference, boolean padded, @Nullable Scope preceding) {
    if (reference instanceof TableReference.JsonTable json) {
      Binding.Nested nested =
          binding.nested(() -> new JsonTableBinder(binding).bind(json, namespace, preceding));
      return derived(new ScopeColumn.Owner("", "", json.alias()), nested.rows(), nested.outputs());
    }
    if (reference instanceof TableReference.Derived derived) {
      ScopeColumn.Owner owner = new ScopeColumn.Owner("", "", derived.alias());
      return !derived.lateral() && canMerge(derived.query(), padded) && !(padded && outer != null)
          ? mergeDerived(owner, derived.columns(), derived.query(), namespace, outer, padded)
          : materialize(
              owner,
              derived.query(),
              outputs -> rename(outputs, derived.columns()),
              namespace,
              derived.lateral() ? preceding : outer);
    }
    return named((TableReference.Named) reference, padded);
  }

  private From named(TableReference.Named named, boolean padded) {
    Namespace.CommonTables common = namespace.commonTable(named.name());
    if (common != null) {
      return commonTable(
          common, Objects.requireNonNullElse(named.alias(), common.table().name()), padded);
    }
    ImplicitView implicitView = namespace.views().isEmpty() ? findImplicitView(named.name()) : null;
    if (implicitView != null) {
      return implicitView(named, implicitView);
    }
    ObjectName name = binding.catalog.resolve(named.name(), namespace.defaultSchema());
    ScopeColumn.Owner owner =
        new ScopeColumn.Owner(
            name.schema(), name.name(), Objects.requireNonNullElse(named.alias(), name.name()));
    TableDefinition temporary = temporaryTable(name);
    if (temporary != null) {
      // Plans are shared between sessions, and whoever has made such a table may do anything to it.
      binding.assumptions.forOneUse();
      return table(owner, temporary, named.hints(), (privilege, table) -> {});
    }
    Relation relation = binding.catalog.relation(name);

    SystemTable system = relation == null ? binding.context.systemTable(name) : null;
    if (system != null) {
      // Its rows are computed from live state, on a worker that no statement can keep busy.
      binding.hasEffects = true;
      binding.assumptions.forOneUse();
      if (binding.execution.isRunning()) {
        binding.execution.attempt().takePriority();
        binding.execution.attempt().requireWorker();
      }
      int first = binding.allocate(system.columns().size());
      return computed(
          owner,
          new Logical.SystemRows(owner.alias(), system, first),
          ScopeColumn.of(owner, system.columns(), first, null));
    }
    if (requiresSelect) {
      namespace.authorizer().require(Privilege.SELECT, name);
    }
    relation = binding.catalog.require(name);
    return relation instanceof ViewDefinition view
        ? view(owner, view, padded)
        : table(owner, (TableDefinition) relation, named.hints(), namespace.authorizer());
  }

  private From commonTable(Namespace.CommonTables common, String alias, boolean padded) {
    Query.CommonTable table = common.table();
    ScopeColumn.Owner owner = new ScopeColumn.Owner("", "", alias);
    if (common.previous() != null) {
      return computed(
          owner,
          new Logical.OneRow(),
          ShortLists.map(
              common.previous(),
              column ->
                  new ScopeColumn(
                      owner, column.name(), false, (Slot) column.value().expr(), null, null)));
    }
    boolean recursive = RecursionBinder.appliesTo(table);
    if (!recursive && canMerge(table.query(), padded) && !(padded && common.outer() != null)) {
      return mergeDerived(
          owner, table.columns(), table.query(), common.home(), common.outer(), padded);
    }
    CommonTableMentions.Entry entry =
        binding.commonTables.mention(
            common,
            binding,
            () ->
                binding.nested(
                    () ->
                        recursive
                            ? new RecursionBinder(binding, common).bind()
                            : QueryBinder.bind(
                                binding, common.home(), common.outer(), table.query())));
    // Each mention has slots of its own, since two may be joined.
    Logical.Derived shared = entry.rows().query();
    Logical.Project own =
        binding.project(entry.rows(), ShortLists.map(shared.query().columns(), Bound::of));
    return derived(
        owner,
        new Logical.Derived(own, shared.reads(), shared.repeatable()),
        rename(entry.outputs(), table.columns()));
  }

  private @Nullable ImplicitView findImplicitView(QualifiedName name) {
    ImplicitView found = binding.context.implicitView(name);
    if (binding.context.rules().syntax().isThin()) {
      binding.assumptions.add(
          (context, execution) -> Objects.equals(found, context.implicitView(name)));
    }
    return found;
  }

  /** A view means the same to every session, so it sees no temporary table. */
  private @Nullable TableDefinition temporaryTable(ObjectName name) {
    if (!namespace.views().equals(binding.context.viewsBeingDefined())) {
      return null;
    }
    TableDefinition table = binding.context.temporaryTable(name);
    binding.assumptions.add((context, execution) -> context.temporaryTable(name) == null);
    if (table != null && !namespace.views().isEmpty()) {
      throw PlanError.VIEW_ON_TEMPORARY.error(name.name());
    }
    return table;
  }

  private From implicitView(TableReference.Named named, ImplicitView implicitView) {
    ObjectName name = implicitView.name();
    ScopeColumn.Owner owner =
        new ScopeColumn.Owner(
            name.schema(), name.name(), Objects.requireNonNullElse(named.alias(), name.name()));
    if (requiresSelect) {
      namespace.authorizer().require(Privilege.SELECT, implicitView.table().name());
    }
    TableDefinition definition = binding.catalog.table(implicitView.table().id());
    if (definition == null) {
      throw CatalogError.NO_SUCH_TABLE.error(name);
    }
    From base = table(owner, definition, named.hints(), namespace.authorizer());
    Binder binder = new Binder(binding, namespace, base.scope().within(null), "field list");
    List<ScopeColumn> columns = new ArrayList<>();
    for (ImplicitView.Column column : implicitView.columns()) {
      ScopeColumn source =
          column.value() instanceof Expression.Column stored
              ? binder.scope.require(stored, "field list")
              : ScopeColumn.computed(owner, column.name(), binder.bind(column.value()));
      columns.add(
          new ScopeColumn(
              owner,
              column.name(),
              column.hidden(),
              source.slot(),
              source.merged(),
              source.stored()));
    }
    return new From(
        Logical.Join.of(base.rows(), binder.conditions(implicitView.filter())),
        Scope.of(columns, outer),
        base.sources());
  }

  private From table(
      ScopeColumn.Owner owner,
      TableDefinition definition,
      List<TableReference.IndexHint> own,
      Authorizer authorizer) {
    List<TableReference.IndexHint> chosen = hints.forTable(owner.alias(), definition, own);
    Table table = binding.tables.of(definition);
    TableUse use = new TableUse(table, owner.alias(), binding.allocate(TableUse.slotsFor(table)));
    binding.uses.add(use);
    List<TableUse> tables = List.of(use);
    return new From(
        new Logical.Scan(
            use,
            usableIndexes(use, chosen),
            ShortLists.any(chosen, hint -> hint.action() == TableReference.IndexHint.Action.FORCE)),
        Scope.of(ScopeColumn.of(owner, definition.columns(), use.firstSlot(), use), outer),
        List.of(
            new From.Source(
                owner,
                tables,
                List.of(new From.AccessCheck(authorizer, definition.name(), tables)),
                null)));
  }

  private static List<Index> usableIndexes(TableUse use, List<TableReference.IndexHint> hints) {
    List<Index> indexes = new ArrayList<>(use.table().indexes());
    indexes.removeIf(index -> !index.definition().visible());
    if (hints.isEmpty()) {
      return indexes;
    }
    Set<IndexDefinition> chosen = new HashSet<>();
    Set<IndexDefinition> ignored = new HashSet<>();
    for (TableReference.IndexHint hint : hints) {
      for (String name : hint.indexes()) {
        IndexDefinition index =
            use.table()
                .definition()
                .index(name)
                .orElseThrow(() -> PlanError.UNKNOWN_INDEX.error(name, use.alias()));
        (hint.action() == TableReference.IndexHint.Action.IGNORE ? ignored : chosen).add(index);
      }
    }
    boolean chooses =
        hints.stream().anyMatch(hint -> hint.action() != TableReference.IndexHint.Action.IGNORE);
    indexes.removeIf(
        index ->
            ignored.contains(index.definition())
                || (chooses && !chosen.contains(index.definition())));
    return indexes;
  }

  private From view(ScopeColumn.Owner owner, ViewDefinition view, boolean padded) {
    Namespace inside = namespace.inside(view, binding);
    UnaryOperator<List<BoundQuery.Output>> columns =
        outputs -> rename(asFirstDefined(view, outputs), view.columns());
    try {
      if (view.algorithm() == Definition.CreateView.Algorithm.TEMPTABLE
          || !canMerge(view.query(), padded)) {
        return materialize(owner, view.query(), columns, inside, null);
      }
      From merged =
          merge(owner, (Query.Select) view.query(), columns, inside, null, requiresSelect, padded);
      List<TableUse> tables =
          merged.sources().stream().flatMap(source -> source.tables().stream()).toList();
      List<From.AccessCheck> accessChecks =
          new ArrayList<>(
              List.of(new From.AccessCheck(namespace.authorizer(), view.name(), tables)));
      merged.sources().forEach(source -> accessChecks.addAll(source.accessChecks()));
      return new From(
          merged.rows(),
          merged.scope(),
          List.of(new From.Source(owner, tables, accessChecks, checkOf(view, merged))),
          merged.order());
    } catch (QueryException failure) {
      throw failure.code() instanceof CatalogError
          ? PlanError.INVALID_VIEW.error(view.name())
          : failure;
    }
  }

  /**
   * LOCAL checks the view's own WHERE and the checks of views below. CASCADED checks every WHERE.
   */
  private static TargetTable.@Nullable ViewCheck checkOf(ViewDefinition view, From merged) {
    List<Expr> conditions = new ArrayList<>();
    merged.sources().stream()
        .map(From.Source::check)
        .filter(Objects::nonNull)
        .forEach(check -> conditions.addAll(check.conditions()));
    Logical.Join own = (Logical.Join) merged.rows();
    if (view.checkOption() == Definition.CreateView.CheckOption.CASCADED) {
      conditions.addAll(Bound.exprs(own.allConditions()));
    } else if (view.checkOption() == Definition.CreateView.CheckOption.LOCAL) {
      conditions.addAll(Bound.exprs(own.conditions()));
    }
    return conditions.isEmpty() ? null : new TargetTable.ViewCheck(view.name(), conditions);
  }

  private static List<BoundQuery.Output> asFirstDefined(
      ViewDefinition view, List<BoundQuery.Output> outputs) {
    if (outputs.stream().map(BoundQuery.Output::name).toList().equals(view.sourceColumns())
        || !hasStar(view.query())) {
      return outputs;
    }
    return view.sourceColumns().stream()
        .map(
            name ->
                outputs.stream()
                    .filter(output -> output.name().equalsIgnoreCase(name))
                    .findFirst()
                    .orElseThrow(() -> PlanError.INVALID_VIEW.error(view.name())))
        .toList();
  }

  private static boolean hasStar(Query query) {
    Query.Select first = query.firstBlock();
    return first != null
        && first.items().stream().anyMatch(SelectItem.AllColumns.class::isInstance);
  }

  private From mergeDerived(
      ScopeColumn.Owner owner,
      List<String> names,
      Query query,
      Namespace home,
      @Nullable Scope visible,
      boolean padded) {
    From merged =
        merge(
            owner,
            (Query.Select) query,
            outputs -> rename(outputs, names),
            home,
            visible,
            true,
            padded);
    return new From(
        merged.rows(),
        merged.scope(),
        List.of(new From.Source(owner, List.of(), List.of(), null)),
        merged.order());
  }

  /** The result has the sources of the query's own FROM, and its WHERE at the top of the tree. */
  private From merge(
      ScopeColumn.Owner owner,
      Query.Select select,
      UnaryOperator<List<BoundQuery.Output>> columns,
      Namespace home,
      @Nullable Scope visible,
      boolean selects,
      boolean padded) {
    return binding.deeper(
        () -> {
          From inner =
              new FromBinder(binding, home, visible, selects)
                  .resolve(select.from(), select.hints(), padded);
          Binder binder = new Binder(binding, home, inner.scope(), "field list");
          AggregateList fromSubqueries = new AggregateList(null);
          List<BoundQuery.Output> outputs =
              binder.collecting(fromSubqueries, null).outputs(select.items());
          if (!fromSubqueries.slots().isEmpty()) {
            throw GeneralError.NOT_SUPPORTED.error(
                "a view or derived table whose only aggregates are inside subqueries");
          }
          List<OrderItem> order =
              select.orderBy().isEmpty()
                  ? inner.order()
                  : binder.seeing(outputs, false).order(select.orderBy());
          List<ScopeColumn> merged =
              columns.apply(outputs).stream()
                  .map(
                      output ->
                          output.source() != null
                              ? output.source().as(owner, output.name())
                              : ScopeColumn.computed(owner, output.name(), output.value()))
                  .toList();
          Logical rows =
              Logical.Join.of(inner.rows(), binder.in("where clause").conditions(select.where()));
          return new From(rows, Scope.of(merged, outer), inner.sources(), order);
        });
  }

  private From materialize(
      ScopeColumn.Owner owner,
      Query query,
      UnaryOperator<List<BoundQuery.Output>> columns,
      Namespace home,
      @Nullable Scope visible) {
    Binding.Nested nested =
        binding.nested(
            () -> {
              BoundQuery bound = QueryBinder.bind(binding, home, visible, query);
              return new BoundQuery(bound.rows(), columns.apply(bound.outputs()));
            });
    return derived(owner, nested.rows(), nested.outputs());
  }

  private From derived(
      ScopeColumn.Owner owner, Logical.Derived rows, List<BoundQuery.Output> outputs) {
    List<ScopeColumn> all = new ArrayList<>(outputs.size());
    for (Slot slot : rows.query().columns()) {
      all.add(new ScopeColumn(owner, outputs.get(all.size()).name(), false, slot, null, null));
    }
    return computed(owner, rows, all);
  }

  private From computed(ScopeColumn.Owner owner, Logical rows, List<ScopeColumn> columns) {
    columns.forEach(
        column ->
            binding
                .meanings
                .names()
                .put(column.slot().index(), () -> owner.alias() + "." + column.name()));
    return new From(
        rows,
        Scope.of(columns, outer),
        List.of(new From.Source(owner, List.of(), List.of(), null)));
  }

  static List<BoundQuery.Output> rename(List<BoundQuery.Output> outputs, List<String> names) {
    if (!names.isEmpty() && names.size() != outputs.size()) {
      throw PlanError.COLUMN_LIST_WIDTH.error();
    }
    Set<String> seen = new HashSet<>();
    List<BoundQuery.Output> renamed = new ArrayList<>();
    for (BoundQuery.Output output : outputs) {
      String name = names.isEmpty() ? output.name() : names.get(renamed.size());
      if (!seen.add(name.toLowerCase(Locale.ROOT))) {
        throw PlanError.DUPLICATE_COLUMN.error(name);
      }
      renamed.add(new BoundQuery.Output(name, output.value(), output.source()));
    }
    return renamed;
  }

  /** Whether each of its rows is a row of its FROM, and its columns can be computed at any time. */
  static boolean isMergeable(Query query) {
    return query instanceof Query.Select select
        && select.from() != null
        && !select.distinct()
        && select.groupBy().isEmpty()
        && select.having() == null
        && select.windows().isEmpty()
        && select.orderBy().stream().allMatch(item -> isPlain(item.expression()))
        && select.limit() == null
        && select.locking().isEmpty()
        && select.items().stream()
            .allMatch(
                item ->
                    !(item instanceof SelectItem.Single single) || isPlain(single.expression()));
  }

  /** Where an outer join pads it, only a stored column becomes NULL by itself. */
  private boolean canMerge(Query query, boolean padded) {
    return isMergeable(query)
        && (!padded
            || ((Query.Select) query)
                .items().stream()
                    .allMatch(
                        item ->
                            !(item instanceof SelectItem.Single single)
                                || (single.expression() instanceof Expression.Column name
                                    && binding.context.local(name.name()) == null)));
  }

  private static boolean isPlain(Expression expression) {
    return !(expression instanceof Expression.Aggregate
            || expression instanceof Expression.WindowCall
            || expression instanceof Expression.AssignVariable
            || (expression instanceof Expression.Call call && Functions.isVolatile(call.name())))
        && expression.children().stream().allMatch(FromBinder::isPlain);
  }

  private From join(TableReference.Join join, boolean padded, @Nullable Scope preceding) {
    TableReference.Join.Kind kind = join.kind();
    boolean swapped = kind == TableReference.Join.Kind.RIGHT;
    From left = part(join.left(), padded || swapped, preceding);
    From right =
        part(
            join.right(),
            padded || kind == TableReference.Join.Kind.LEFT,
            swapped ? preceding : left.scope().within(preceding));
    From joined = new JoinResolver(binding, namespace, outer).resolve(join, left, right);
    if (((Logical.Join) joined.rows()).leaves().size() > MAX_JOINED) {
      throw PlanError.TOO_MANY_TABLES.error(MAX_JOINED, "a join");
    }
    return joined;
  }
}
