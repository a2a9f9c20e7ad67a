package io.rowlock.query.optimize;

import io.rowlock.query.exec.window.Windowing;
import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.Logical;
import io.rowlock.query.plan.OrderItem;
import io.rowlock.query.plan.PlanNode;
import io.rowlock.query.plan.ShortLists;
import io.rowlock.query.variable.OptimizerRule;
import io.rowlock.sql.expr.Expr;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Plans one pass of window functions, over an index's order or over a sort. */
record WindowPlanner(Optimizer optimizer, Logical.Windows windows) {
  /** Null if the goal's order is not the window's own. */
  @Nullable Planned plan(Goal goal) {
    if (!startsWith(order(), goal.order().items())) {
      return null;
    }
    // A condition that drops whole partitions changes nothing in the others.
    BitSet own = windows.slots();
    Predicate<Bound> goesBelow =
        condition ->
            optimizer.allows(OptimizerRule.PUSHDOWN)
                && GroupPlanner.dependsOnlyOn(windows.partitionBy(), own, condition);
    return optimizer.filtered(
        windows,
        ShortLists.filter(goal.conditions(), goesBelow.negate()),
        goal.where(ShortLists.filter(goal.conditions(), goesBelow)),
        this::pass);
  }

  private Planned pass(Goal goal) {
    List<Logical.WindowCall> calls = windows.calls();
    List<OrderItem> order = order();
    Goal below = goal.in(Goal.Order.ANY).reading(OrderItem.valuesOf(order));
    for (Logical.WindowCall call : calls) {
      below = below.reading(call.arguments());
    }
    boolean readsAll =
        windows.partitionBy().isEmpty()
            && ShortLists.any(calls, call -> call.function().looksAround());
    Planned input =
        new OrderPlanner(optimizer)
            .sorted(
                new Logical.Sort(windows.input(), order),
                readsAll ? below.whole() : below,
                Long.MAX_VALUE);
    int[] slots = input.carried(windows.input().slots(), below.needed());
    List<Expr> partitionBy = Bound.exprs(windows.partitionBy());
    List<Expr> orderBy = Bound.exprs(OrderItem.valuesOf(windows.order()));
    List<Windowing.Output> outputs =
        ShortLists.map(calls, call -> new Windowing.Output(call.function(), call.slot().index()));
    List<Bound> shown = ShortLists.map(calls, call -> Bound.of(call.slot()));
    double read = readsAll ? input.rows() : Math.min(input.rows(), goal.demand().rows());
    return input.buffered(
        Steps.above(
            input,
            input.estimate().then(input.rows(), read * calls.size() * Costs.ORDERED_GROUPING),
            PlanNode.Description.of(names -> "Window: " + names.list(shown), ""),
            (execution, rows) ->
                new Windowing(execution, rows, partitionBy, orderBy, outputs, slots)));
  }

  /** That in which it needs its rows, and gives them. */
  private List<OrderItem> order() {
    return Stream.concat(
            windows.partitionBy().stream().map(key -> new OrderItem(key, false, true)),
            windows.order().stream())
        .toList();
  }

  private static boolean startsWith(List<OrderItem> order, List<OrderItem> start) {
    return start.size() <= order.size()
        && IntStream.range(0, start.size())
            .allMatch(
                i ->
                    order.get(i).value().isLike(start.get(i).value())
                        && order.get(i).descending() == start.get(i).descending()
                        && order.get(i).nullsFirst() == start.get(i).nullsFirst());
  }
}
