package io.rowlock.query.plan;

import io.rowlock.engine.lock.LockMode;
import io.rowlock.engine.lock.WaitPolicy;
import io.rowlock.query.access.Privilege;
import io.rowlock.query.exec.Execution;
import io.rowlock.query.exec.Filter;
import io.rowlock.query.exec.Grouping;
import io.rowlock.query.exec.RowCount;
import io.rowlock.query.exec.RowLimit;
import io.rowlock.query.exec.RowSource;
import io.rowlock.query.exec.SortKey;
import io.rowlock.query.exec.TableUse;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Locking;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.expr.Slot;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Plans one SELECT. */
final class SelectPlanner {
  private final Planning planning;
  private final Execution execution;
  private final Query.Select select;
  private final From from;
  private final Binder binder;
  private final QueryBlock block;
  private final AggregateList aggregates = new AggregateList();
  private final List<QueryPlan.Output> outputs;
  private final List<Bound> groupKeys;
  private final List<Bound> having;
  private final List<OrderItem> order;

  SelectPlanner(
      Planning planning, Namespace namespace, @Nullable Scope outer, Query.Select select) {
    this.planning = planning;
    this.execution = planning.execution;
    this.select = select;
    from = new FromPlanner(planning, namespace, outer, true).resolve(select.from());
    binder = new Binder(planning, namespace, from.scope(), "field list");
    outputs = binder.collecting(aggregates).outputs(select.items());
    block =
        new QueryBlock(planning, from.tree(), binder.in("where clause").conditions(select.where()));
    Binder grouping = binder.in("group statement").seeing(outputs, false).collecting(aggregates);
    groupKeys = ShortLists.map(select.groupBy(), key -> grouping.bindOrdinal(key, false));
    having =
        binder
            .in("having clause")
            .seeing(ShortLists.filter(outputs, output -> !isHiddenByGroupKey(output)), true)
            .collecting(aggregates)
            .conditions(select.having());
    boolean grouped = isGrouped();
    order =
        select.orderBy().isEmpty() && !grouped && !select.distinct()
            ? from.order()
            : binder.seeing(outputs, false).collecting(aggregates).order(select.orderBy());
    if (isGrouped() && !grouped) {
      throw PlanError.AGGREGATE_ONLY_IN_ORDER.error();
    }
  }

  /**
   * For a caller that wants only the rows which equal these values. A query that must run again for
   * each outer row anyway looks for just those, through an index if it can.
   */
  QueryPlan planLookup(List<Bound> wanted) {
    List<Bound> values = ShortLists.map(outputs, QueryPlan.Output::value);
    if (!planning.isCorrelated()
        || isGrouped()
        || select.limit() != null
        || !select.locking().isEmpty()
        || Stream.concat(wanted.stream(), values.stream())
            .anyMatch(value -> value.stability() != Bound.Stability.PURE)) {
      return plan(Long.MAX_VALUE);
    }
    planning.markRead(Bound.slotsOf(wanted));
    List<Bound> conditions = new ArrayList<>(having);
    conditions.addAll(RowComparisons.compare("=", wanted, values).conjuncts());
    return new QueryPlan(
        new QueryBlock(planning, block.tree(), conditions).rows(List.of(), RowLimit.ALL), outputs);
  }

  /**
   * @param rowsWanted how many rows the caller reads at most
   */
  QueryPlan plan(long rowsWanted) {
    applyLockingClauses();
    RowLimit rowLimit = binder.rowLimit(select.limit()).atMost(rowsWanted);
    boolean grouped = isGrouped();
    boolean ordersByVolatileOutput =
        ShortLists.any(order, item -> item.value().isVolatile() && placeOf(item.value()) >= 0);
    if (!grouped && !select.distinct() && !ordersByVolatileOutput) {
      // Without groups, HAVING is one more condition on rows.
      QueryBlock filtered =
          having.isEmpty() ? block : new QueryBlock(planning, block.tree(), having);
      return new QueryPlan(filtered.rows(order, rowLimit), outputs);
    }
    RowSource rows =
        Filter.of(
            execution,
            grouped ? groups() : block.rows(List.of(), RowLimit.ALL),
            Bound.exprs(having));
    return finish(rows, rowLimit);
  }

  private boolean isGrouped() {
    return !groupKeys.isEmpty() || !aggregates.slots().isEmpty();
  }

  /** In HAVING, a column of the GROUP BY comes before an alias of the same name. */
  private boolean isHiddenByGroupKey(QueryPlan.Output output) {
    return ShortLists.any(
            select.groupBy(),
            key ->
                key instanceof Expression.Column name
                    && name.name().equalsIgnoreCase(output.name()))
        && !ShortLists.any(groupKeys, output.value()::isLike)
        && output.source() == null;
  }

  private void applyLockingClauses() {
    Set<From.Source> done = new HashSet<>();
    for (Locking clause : select.locking()) {
      List<From.Source> sources =
          clause.tables().isEmpty()
              ? from.sources()
              : ShortLists.map(clause.tables(), this::lockTarget);
      boolean exclusive = clause.strength() == Locking.Strength.UPDATE;
      WaitPolicy policy =
          switch (clause.whenLocked()) {
            case WAIT -> WaitPolicy.WAIT;
            case NOWAIT -> WaitPolicy.NOWAIT;
            case SKIP_LOCKED -> WaitPolicy.SKIP;
          };
      for (From.Source source : sources) {
        if (!done.add(source)) {
          throw PlanError.LOCKED_TWICE.error(source.owner().alias());
        }
        for (TableUse table : source.tables()) {
          if (exclusive) {
            source.requireEither(Privilege.UPDATE, Privilege.DELETE, table);
          }
          table.lockRows(
              new TableUse.Locking(exclusive ? LockMode.EXCLUSIVE : LockMode.SHARED, policy));
        }
      }
    }
  }

  private From.Source lockTarget(QualifiedName name) {
    From.Source source = from.source(name);
    if (source == null) {
      throw PlanError.UNKNOWN_LOCK_TARGET.error(name.name());
    }
    return source;
  }

  private RowSource groups() {
    for (int i = 0; i < groupKeys.size(); i++) {
      if (groupKeys.get(i).reads(aggregates.slots())) {
        throw PlanError.CANNOT_GROUP_ON.error(
            outputs.get(Math.max(0, placeOf(groupKeys.get(i)))).name());
      }
    }
    if (planning.context.rules().onlyFullGroupBy()) {
      GroupingCheck check =
          new GroupingCheck(from.scope(), block.tree(), groupKeys, !groupKeys.isEmpty());
      check.require(ShortLists.map(outputs, QueryPlan.Output::value), "SELECT list");
      check.requireKnown(having);
      check.require(groupKeys.isEmpty() ? List.of() : OrderItem.valuesOf(order), "ORDER BY clause");
    }
    List<AggregateList.Entry> all = aggregates.entries();
    JoinTree.Stored table = block.soleTable();
    RowSource input = null;
    if (table != null && groupKeys.isEmpty() && all.size() == 1) {
      AggregateList.Entry only = all.get(0);
      if (only.arguments().isEmpty()
          && block.tree().allConditions().isEmpty()
          && planning.lockingOf(table.use()) == null
          && planning.readAmong(table.slots()).isEmpty()) {
        return new RowCount(execution, table.use(), only.call().slot());
      }
      input = extremeRow(only);
    }
    if (input == null) {
      input = block.rows(List.of(), RowLimit.ALL);
    }
    return new Grouping(
        execution,
        input,
        SortKey.grouping(Bound.exprs(groupKeys)),
        aggregates.calls(),
        block.carried());
  }

  /** For MIN or MAX, the one row that decides it, if an index finds that row. */
  private @Nullable RowSource extremeRow(AggregateList.Entry aggregate) {
    boolean max = aggregate.syntax().name().equals("max");
    if (!max && !aggregate.syntax().name().equals("min")) {
      return null;
    }
    Bound argument = aggregate.arguments().get(0);
    List<OrderItem> first = List.of(new OrderItem(argument, max, false));
    // ENUM and SET sort by number, but their extremes are by text.
    return !argument.type().kind().hasLabels() && block.canGive(first)
        ? block.rows(first, new RowLimit(0, 1))
        : null;
  }

  /** Computes the select list and the sort keys, then applies DISTINCT, ORDER BY and LIMIT. */
  private QueryPlan finish(RowSource input, RowLimit rowLimit) {
    List<Bound> values = new ArrayList<>(ShortLists.map(outputs, QueryPlan.Output::value));
    if (select.distinct()) {
      requireSelected(values);
    }
    List<Integer> places = new ArrayList<>();
    for (OrderItem item : order) {
      int place = placeOf(item.value());
      places.add(place >= 0 ? place : values.size());
      if (place < 0) {
        values.add(item.value());
      }
    }
    Planning.Projected projected = planning.project(input, Bound.exprs(values));
    List<Slot> slots = projected.columns();
    List<OrderItem> sorted =
        IntStream.range(0, order.size())
            .mapToObj(i -> order.get(i).of(Bound.of(slots.get(places.get(i)))))
            .toList();
    List<QueryPlan.Output> columns =
        IntStream.range(0, outputs.size()).mapToObj(i -> outputs.get(i).in(slots.get(i))).toList();
    return QueryPlanner.arrange(
        execution,
        new QueryPlan(projected.rows(), columns),
        projected.slots(),
        select.distinct(),
        sorted,
        rowLimit);
  }

  private void requireSelected(List<Bound> selected) {
    for (int i = 0; i < order.size() && planning.context.rules().onlyFullGroupBy(); i++) {
      int slot = unselectedSlotIn(order.get(i).value(), selected);
      if (slot >= 0) {
        throw PlanError.ORDER_NOT_SELECTED.error(i + 1, from.scope().nameOf(slot));
      }
    }
  }

  private int unselectedSlotIn(Bound value, List<Bound> selected) {
    if (ShortLists.any(selected, value::isLike) || !value.reads(block.tree().slots())) {
      return -1;
    }
    return value.operands().stream()
        .mapToInt(operand -> unselectedSlotIn(operand, selected))
        .max()
        .orElse(value.slot());
  }

  /** Its place in the select list, or -1. */
  private int placeOf(Bound value) {
    return IntStream.range(0, outputs.size())
        .filter(i -> outputs.get(i).value().isLike(value))
        .findFirst()
        .orElse(-1);
  }
}
