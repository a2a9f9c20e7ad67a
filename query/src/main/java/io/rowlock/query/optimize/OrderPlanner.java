package io.rowlock.query.optimize;

import static java.util.Objects.requireNonNull;

import io.rowlock.query.exec.AccessPath;
import io.rowlock.query.exec.LockingRead;
import io.rowlock.query.exec.RowLimit;
import io.rowlock.query.exec.ScanPlan;
import io.rowlock.query.exec.SortKey;
import io.rowlock.query.exec.TableScan;
import io.rowlock.query.exec.TableUse;
import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.Logical;
import io.rowlock.query.plan.OrderItem;
import io.rowlock.query.plan.PlanNode;
import io.rowlock.query.plan.ShortLists;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;

/** Plans ORDER BY, LIMIT and the locks above them. It weighs an index's order against a sort. */
record OrderPlanner(Optimizer optimizer) {
  /**
   * Rows in their order.
   *
   * @param source the plan below the sort, or the same plan if it needs none
   */
  private record Ordered(Planned rows, Planned source, boolean sorted) {}

  /**
   * @param limit how many rows will be read at most
   */
  Planned sorted(Logical.Sort sort, Goal goal, long limit) {
    return ordered(sort.input(), sort.order(), goal, limit).rows;
  }

  Planned limited(Logical.Limit limit, Goal goal) {
    RowLimit rows = limit.rows();
    Goal inner = goal.wanting(Math.min(wantedBy(rows), rows.offset() + goal.demand().rows()));
    return Steps.limit(
        limit.input() instanceof Logical.Sort sort
            ? sorted(sort, inner, rows.end())
            : optimizer.planAnyhow(limit.input(), inner),
        rows);
  }

  Planned locked(Logical.Lock lock, Goal goal) {
    Logical input = lock.input() instanceof Logical.Sort sort ? sort.input() : lock.input();
    List<OrderItem> order =
        lock.input() instanceof Logical.Sort sort ? varying(sort.order()) : List.of();
    List<Bound> values = OrderItem.valuesOf(order);
    RowLimit limit = lock.rows();
    Goal inner =
        goal.reading(values)
            .wanting(wantedBy(limit))
            .within(new Goal.GuardScope(values, new BitSet(), limit.offset() > 0));
    // Any number of rows may be skipped, or turn out to have changed, so a sort keeps them all.
    Ordered found = ordered(input, order, inner, Long.MAX_VALUE);
    List<ScanPlan> scans = found.rows.unlocked();
    if (scans.isEmpty()) {
      return Steps.limit(found.rows, limit);
    }

    ScanPlan first = found.source.leader();
    boolean keyed = found.sorted || (first != null && isMerged(first));
    ScanPlan leader =
        first != null
                && first.guarding() != null
                && (!keyed
                    || ShortLists.all(
                        values, value -> value.isPure() && value.readsOnly(first.use().slots())))
            ? first
            : null;
    boolean matters =
        (!order.isEmpty() || !limit.equals(RowLimit.ALL))
            && !ShortLists.any(values, Bound::isVolatile);
    SortKey key = keyed ? OrderItem.keyOf(order) : null;
    boolean buffered = found.sorted;
    boolean isScan = found.source.isScan();
    boolean locksSkippedRows = optimizer.rules.locksAllReads();
    int[] slots = found.rows.carried(input.slots(), inner.needed());
    double rows = Steps.rowsWithin(found.rows, limit);
    TableUse.Locking how = requireNonNull(scans.get(0).use().locking());
    PlanNode node =
        Steps.above(
            found.rows,
            found.rows.estimate().then(rows, rows * Costs.LOCK),
            PlanNode.Description.of(
                names ->
                    "Lock "
                        + limit
                        + (" (" + how.mode() + ", " + how.policy() + ")").toLowerCase(Locale.ROOT),
                ""),
            (execution, below) -> {
              List<TableScan> locked = ShortLists.map(scans, execution::scanOf);
              return new LockingRead(
                  execution,
                  below,
                  locked,
                  isScan ? locked.get(0) : null,
                  new LockingRead.Order(
                      matters, key, buffered, leader == null ? null : execution.scanOf(leader)),
                  limit,
                  locksSkippedRows,
                  slots);
            });
    return new Planned(node, List.of(), null, false, found.rows.isSingle() || limit.count() <= 1);
  }

  private Ordered ordered(Logical input, List<OrderItem> wanted, Goal goal, long limit) {
    List<OrderItem> order = varying(wanted);
    if (order.isEmpty()) {
      Planned rows = optimizer.planAnyhow(input, goal);
      return new Ordered(rows, rows, false);
    }
    List<Bound> values = OrderItem.valuesOf(order);
    Planned inOrder =
        ShortLists.any(values, Bound::isVolatile)
            ? null
            : optimizer.plan(input, goal.in(new Goal.Order(order, false)));
    Goal unordered = goal.whole().reading(values);
    Planned source = optimizer.planAnyhow(input, unordered);
    Planned sorted =
        Steps.sort(source, order, source.carried(input.slots(), unordered.needed()), limit);
    return inOrder != null && goal.costOf(inOrder) <= goal.costOf(sorted)
        ? new Ordered(inOrder, inOrder, false)
        : new Ordered(sorted, source, true);
  }

  private static boolean isMerged(ScanPlan scan) {
    AccessPath.Leaps leaps = scan.paths().get(0).leaps();
    return leaps != null && leaps.mergedFrom() > 0;
  }

  private static List<OrderItem> varying(List<OrderItem> order) {
    return ShortLists.filter(order, item -> !item.value().isConstant());
  }

  private static double wantedBy(RowLimit limit) {
    return limit.isLimited() ? (double) limit.end() : Double.POSITIVE_INFINITY;
  }
}
