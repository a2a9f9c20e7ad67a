package io.rowlock.query.optimize;

import static java.util.Objects.requireNonNull;

import io.rowlock.query.exec.Recursion;
import io.rowlock.query.exec.SetMatching;
import io.rowlock.query.exec.SortKey;
import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.Estimate;
import io.rowlock.query.plan.Logical;
import io.rowlock.query.plan.PlanNode;
import io.rowlock.query.plan.ShortLists;
import io.rowlock.query.variable.OptimizerRule;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Plans EXCEPT, INTERSECT and recursion, which tell rows apart by all their columns. */
record SetPlanner(Optimizer optimizer) {
  /** A guess at how many rows a recursion finds for each row of its anchor. */
  private static final double DESCENDANTS = 20;

  Planned match(Logical.SetMatch match, Goal goal) {
    // A condition that treats equal rows alike can be tested in each operand.
    Predicate<Bound> goesBelow =
        condition ->
            optimizer.allows(OptimizerRule.PUSHDOWN)
                && GroupPlanner.dependsOnlyOn(match.columns(), match.slots(), condition);
    return requireNonNull(
        optimizer.filtered(
            match,
            ShortLists.filter(goal.conditions(), goesBelow.negate()),
            goal.where(ShortLists.filter(goal.conditions(), goesBelow)),
            inner -> matching(match, inner.whole().needing(match.slots()))));
  }

  /** The goal has no conditions. */
  Planned recursion(Logical.Recursion recursion, Goal goal) {
    Goal whole = goal.whole().needing(recursion.slots());
    Planned anchor = optimizer.planAnyhow(recursion.anchor(), whole);
    double rows = Math.max(1, anchor.rows()) * DESCENDANTS;
    Planned step =
        optimizer.planAnyhow(
            recursion.step(),
            whole.with(
                new Goal.Demand(Double.POSITIVE_INFINITY, rows * goal.demand().openings(), true)));
    int[] slots = recursion.slots().stream().toArray();
    Recursion.Shape shape =
        new Recursion.Shape(
            slots,
            IntStream.range(0, slots.length).map(i -> recursion.firstPreviousSlot() + i).toArray(),
            recursion.distinct() ? SortKey.grouping(Bound.exprs(recursion.columns())) : null,
            optimizer.rules.maxRecursionDepth());
    return Planned.of(
        new PlanNode(
            (execution, inputs) ->
                new Recursion(execution, inputs.apply(0), inputs.apply(1), shape),
            List.of(anchor.node(), step.node()),
            new Estimate(
                rows,
                anchor.estimate().cost() + rows * (step.estimate().cost() + Costs.COPY),
                anchor.estimate().setup() + step.estimate().setup()),
            PlanNode.Description.of(
                names -> "Recursion: the second input runs for each row found",
                "Using temporary")));
  }

  private Planned matching(Logical.SetMatch match, Goal goal) {
    List<Planned> inputs =
        ShortLists.map(match.operands(), operand -> optimizer.planAnyhow(operand, goal));
    Estimate all = Steps.append(inputs).estimate();
    SortKey key = SortKey.grouping(Bound.exprs(match.columns()));
    int[] slots = match.slots().stream().toArray();
    int count = inputs.size();
    boolean intersects = match.intersects();
    boolean distinct = match.distinct();
    return Planned.of(
        new PlanNode(
            (execution, below) ->
                new SetMatching(
                    execution,
                    IntStream.range(0, count).mapToObj(below).toList(),
                    key,
                    slots,
                    intersects,
                    distinct),
            ShortLists.map(inputs, Planned::node),
            all.then(inputs.get(0).rows(), all.rows() * Costs.HASHED_GROUPING),
            PlanNode.Description.of(
                names -> (intersects ? "Intersect" : "Except") + (distinct ? "" : " all"),
                "Using temporary")));
  }
}
