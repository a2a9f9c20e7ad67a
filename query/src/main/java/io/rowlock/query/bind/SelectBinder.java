package io.rowlock.query.bind;

import io.rowlock.engine.lock.LockMode;
import io.rowlock.engine.lock.WaitPolicy;
import io.rowlock.query.access.Privilege;
import io.rowlock.query.exec.RowLimit;
import io.rowlock.query.exec.TableUse;
import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.Logical;
import io.rowlock.query.plan.OrderItem;
import io.rowlock.query.plan.PlanError;
import io.rowlock.query.plan.ShortLists;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Locking;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.expr.Rounded;
import io.rowlock.sql.expr.Slot;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Binds one SELECT. */
final class SelectBinder {
  private final Binding binding;

  private final Query.Select select;
  private final From from;
  private final Binder binder;
  private final Logical.Join block;
  private final AggregateList aggregates;
  private final WindowList windows;
  private final List<BoundQuery.Output> outputs;
  private final List<Bound> groupKeys;
  private final List<Bound> having;
  private final List<OrderItem> order;

  SelectBinder(Binding binding, Namespace namespace, @Nullable Scope outer, Query.Select select) {
    this.binding = binding;

    this.select = select;
    from = new FromBinder(binding, namespace, outer, true).resolve(select.from(), select.hints());
    Binder ofRows = new Binder(binding, namespace, from.scope(), "field list");
    // In the totals of a rollup, any column may be NULL.
    binder =
        select.rollup()
            ? new Binder(binding, namespace, from.scope().asNullable(), "field list")
            : ofRows;
    RollupKeys rollup =
        select.rollup()
            ? new RollupKeys(binder.in("group statement"), select, from.rows().slots())
            : null;
    aggregates = new AggregateList(rollup);
    windows = new WindowList(binding, select.windows());
    outputs = binder.collecting(aggregates, windows).outputs(select.items());
    block = Logical.Join.of(from.rows(), ofRows.in("where clause").conditions(select.where()));
    Binder grouping =
        binder.in("group statement").seeing(outputs, false).collecting(aggregates, null);
    groupKeys =
        rollup != null
            ? rollup.keys()
            : ShortLists.map(select.groupBy(), key -> grouping.bindOrdinal(key, false));
    having =
        binder
            .in("having clause")
            .seeing(ShortLists.filter(outputs, output -> !isHiddenByGroupKey(output)), true)
            .collecting(aggregates, null)
            .conditions(select.having());
    Binder ordering = binder.seeing(outputs, false).collecting(aggregates, windows);
    if (!select.windows().isEmpty()) {
      windows.checkDefinitions(ordering.insideWindow());
    }
    boolean grouped = isGrouped();
    order =
        select.orderBy().isEmpty() && !grouped && !select.distinct() && windows.slots().isEmpty()
            ? from.order()
            : ordering.order(select.orderBy());
    if (isGrouped() && !grouped) {
      throw PlanError.AGGREGATE_ONLY_IN_ORDER.error();
    }
  }

  BoundQuery bind() {
    applyLockingClauses();
    RowLimit rowLimit = binder.rowLimit(select.limit());
    boolean grouped = isGrouped();
    boolean ordersByVolatileOutput =
        ShortLists.any(order, item -> item.value().isVolatile() && placeOf(item.value()) >= 0);
    refuseWindowsIn(having);
    if (grouped) {
      return finish(windows.over(new Logical.Filter(groups(), having)), rowLimit);
    }
    // Without groups, HAVING is one more condition on rows.
    Logical.Join filtered = having.isEmpty() ? block : Logical.Join.of(block, having);
    if (select.distinct() || ordersByVolatileOutput || !windows.slots().isEmpty()) {
      return finish(windows.over(all(filtered)), rowLimit);
    }
    return new BoundQuery(
        binding.arranged(filtered, order, rowLimit, !select.locking().isEmpty()), outputs);
  }

  private Logical all(Logical.Join rows) {
    return binding.arranged(rows, List.of(), RowLimit.ALL, !select.locking().isEmpty());
  }

  /** A condition can reach a window function only through its alias. */
  private void refuseWindowsIn(List<Bound> conditions) {
    if (ShortLists.any(conditions, condition -> condition.reads(windows.slots()))) {
      BitSet read = Bound.slotsOf(conditions);
      read.and(windows.slots());
      throw WindowError.MISPLACED_ALIAS.error(
          ShortLists.filter(outputs, output -> output.value().reads(read)).get(0).name());
    }
  }

  private boolean isGrouped() {
    return !groupKeys.isEmpty() || !aggregates.slots().isEmpty();
  }

  /** In HAVING, a column of the GROUP BY comes before an alias of the same name. */
  private boolean isHiddenByGroupKey(BoundQuery.Output output) {
    return ShortLists.any(
            select.groupBy(),
            key ->
                key instanceof Expression.Column name
                    && name.name().equalsIgnoreCase(output.name()))
        && !ShortLists.any(
            aggregates.rollup == null ? groupKeys : aggregates.rollup.results(),
            output.value()::isLike)
        && output.source() == null;
  }

  private void applyLockingClauses() {
    Set<From.Source> done = new HashSet<>();
    for (Locking clause : select.locking()) {
      binding.markLockingClause();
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

  private Logical groups() {
    for (int i = 0; i < groupKeys.size(); i++) {
      if (groupKeys.get(i).reads(aggregates.slots()) || groupKeys.get(i).reads(windows.slots())) {
        throw PlanError.CANNOT_GROUP_ON.error(
            outputs.get(Math.max(0, placeOf(groupKeys.get(i)))).name());
      }
    }
    if (binding.context.rules().onlyFullGroupBy()) {
      GroupingCheck check =
          new GroupingCheck(from.scope(), block, groupKeys, !groupKeys.isEmpty(), select.rollup());
      check.require(ShortLists.map(outputs, BoundQuery.Output::value), "SELECT list");
      check.requireKnown(having);
      check.require(windows.inputs(), "window functions");
      check.require(groupKeys.isEmpty() ? List.of() : OrderItem.valuesOf(order), "ORDER BY clause");
    }
    return aggregates.rollup != null
        ? aggregates.rollup.over(all(block), aggregates.aggregations())
        : new Logical.Aggregate(all(block), groupKeys, aggregates.aggregations());
  }

  /** Computes the select list and the sort keys, then applies DISTINCT, ORDER BY and LIMIT. */
  private BoundQuery finish(Logical input, RowLimit rowLimit) {
    List<Bound> values = new ArrayList<>(ShortLists.map(outputs, BoundQuery.Output::value));
    if (select.distinct()) {
      requireSelected(values);
    }
    // Columns need not be computed first, and an index may then find their distinct values.
    if (ShortLists.all(
            values,
            value -> value.slot() >= 0 || (value.expr() instanceof Rounded && !select.distinct()))
        && !ShortLists.any(order, item -> item.value().isVolatile())) {
      return QueryBinder.arrange(
          new BoundQuery(input, outputs), select.distinct(), order, rowLimit);
    }
    List<Integer> places = new ArrayList<>();
    for (OrderItem item : order) {
      int place = placeOf(item.value());
      places.add(place >= 0 ? place : values.size());
      if (place < 0) {
        values.add(item.value());
      }
    }
    Logical.Project projected = binding.project(input, values);
    List<Slot> slots = projected.columns();
    List<OrderItem> sorted =
        IntStream.range(0, order.size())
            .mapToObj(i -> order.get(i).of(Bound.of(slots.get(places.get(i)))))
            .toList();
    List<BoundQuery.Output> columns =
        IntStream.range(0, outputs.size()).mapToObj(i -> outputs.get(i).in(slots.get(i))).toList();
    return QueryBinder.arrange(
        new BoundQuery(projected, columns), select.distinct(), sorted, rowLimit);
  }

  private void requireSelected(List<Bound> selected) {
    for (int i = 0; i < order.size() && binding.context.rules().onlyFullGroupBy(); i++) {
      int slot = unselectedSlotIn(order.get(i).value(), selected);
      if (slot >= 0) {
        throw PlanError.ORDER_NOT_SELECTED.error(i + 1, from.scope().nameOf(slot));
      }
    }
  }

  private int unselectedSlotIn(Bound value, List<Bound> selected) {
    if (ShortLists.any(selected, value::isLike) || !value.reads(block.slots())) {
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
