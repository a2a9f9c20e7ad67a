package io.rowlock.query.optimize;

import io.rowlock.query.exec.Concatenation;
import io.rowlock.query.exec.CountingSlice;
import io.rowlock.query.exec.Execution;
import io.rowlock.query.exec.Filter;
import io.rowlock.query.exec.JsonTableScan;
import io.rowlock.query.exec.ListScan;
import io.rowlock.query.exec.Materialization;
import io.rowlock.query.exec.Projection;
import io.rowlock.query.exec.RowLimit;
import io.rowlock.query.exec.RowSource;
import io.rowlock.query.exec.Slice;
import io.rowlock.query.exec.Sort;
import io.rowlock.query.exec.SortKey;
import io.rowlock.query.exec.ValuesScan;
import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.BoundText;
import io.rowlock.query.plan.Estimate;
import io.rowlock.query.plan.Logical;
import io.rowlock.query.plan.OrderItem;
import io.rowlock.query.plan.PlanNode;
import io.rowlock.query.plan.ShortLists;
import io.rowlock.sql.expr.Expr;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Makes the steps of a plan that involve no choice: each with its operator, its estimate and its
 * words.
 */
final class Steps {
  /** Makes an operator above another. */
  @FunctionalInterface
  interface Above {
    RowSource make(Execution execution, RowSource input);
  }

  /** A guess, since a document is not known before the statement runs. */
  private static final double JSON_TABLE_ROWS = 5;

  private Steps() {}

  static PlanNode above(
      Planned input, Estimate estimate, PlanNode.Description description, Above operator) {
    return new PlanNode(
        (execution, inputs) -> operator.make(execution, inputs.apply(0)),
        List.of(input.node()),
        estimate,
        description);
  }

  static Planned oneRow() {
    PlanNode.Access access =
        new PlanNode.Access("DUAL", "system", null, List.of(), List.of(), 1, true, true);
    PlanNode node =
        new PlanNode(
            (execution, inputs) -> ListScan.oneRow(execution),
            List.of(),
            new Estimate(1, 0, 0),
            new PlanNode.Description(names -> "One row", "", access));
    return new Planned(node, List.of(), null, false, true);
  }

  /**
   * The order in which to test them: a subquery only for the rows that pass the rest, since it may
   * lock.
   */
  static List<Bound> cheapestFirst(List<Bound> conditions) {
    if (ShortLists.all(conditions, Bound::isPure)
        || ShortLists.any(conditions, Bound::isVolatile)) {
      return conditions;
    }
    return conditions.stream().sorted(Comparator.comparing(Bound::stability)).toList();
  }

  /**
   * @param rows how many of the input's it is expected to keep
   */
  static Planned filter(Planned input, List<Bound> conditions, double rows, Goal goal) {
    if (conditions.isEmpty()) {
      return input;
    }
    List<Expr> tests = Bound.exprs(cheapestFirst(conditions));
    double read = input.rows() * Math.min(1, goal.demand().rows() / rows);
    return input.under(
        above(
            input,
            input.estimate().then(rows, read * Costs.ofConditions(conditions)),
            PlanNode.Description.of(
                names -> "Filter: " + names.conditions(conditions), "Using where"),
            (execution, below) -> new Filter(execution, below, tests)));
  }

  static Planned project(Planned input, List<Expr> values, int firstSlot, Goal goal) {
    return input.buffered(
        above(
            input,
            input
                .estimate()
                .then(input.rows(), Math.min(input.rows(), goal.demand().rows()) * Costs.COPY),
            PlanNode.Description.NONE,
            (execution, below) -> new Projection(execution, below, values, firstSlot)));
  }

  /**
   * @param limit how many rows will be read at most
   */
  static Planned sort(Planned input, List<OrderItem> order, int[] slots, long limit) {
    SortKey key = OrderItem.keyOf(order);
    return input.under(
        above(
            input,
            input.estimate().then(input.rows(), Costs.ofSort(input.rows(), (double) limit)),
            PlanNode.Description.of(
                names ->
                    "Sort: "
                        + names.order(order)
                        + (limit == Long.MAX_VALUE ? "" : ", keeping " + limit + " row(s)"),
                "Using filesort"),
            (execution, below) -> new Sort(execution, below, key, slots, limit)));
  }

  static Planned limit(Planned input, RowLimit limit) {
    if (limit.equals(RowLimit.ALL)) {
      return input;
    }
    PlanNode node =
        above(
            input,
            input.estimate().then(rowsWithin(input, limit), 0),
            PlanNode.Description.of(names -> "Limit: " + limit, ""),
            (execution, below) -> new Slice(execution, below, limit));
    return new Planned(node, input.unlocked(), null, false, input.isSingle() || limit.count() <= 1);
  }

  static Planned countedLimit(Planned input, RowLimit limit) {
    return input.buffered(
        above(
            input,
            input.estimate().then(rowsWithin(input, limit), 0),
            PlanNode.Description.of(names -> "Limit: " + limit + ", counting all rows", ""),
            (execution, below) -> new CountingSlice(execution, below, limit)));
  }

  static Planned values(Logical.Values values) {
    List<List<Expr>> rows = ShortLists.map(values.rows(), Bound::exprs);
    int[] slots = values.slots().stream().toArray();
    return computed(
        "VALUES",
        rows.size(),
        names -> rows.size() + " row(s) of values",
        execution -> new ValuesScan(execution, rows, slots));
  }

  static Planned jsonTable(Logical.JsonTable table) {
    return computed(
        table.alias(),
        JSON_TABLE_ROWS,
        names -> "JSON_TABLE of " + names.list(List.of(table.document())),
        execution -> new JsonTableScan(execution, table.document().expr(), table.rows()));
  }

  private static Planned computed(
      String name,
      double rows,
      Function<BoundText, String> text,
      Function<Execution, RowSource> operator) {
    PlanNode.Access access =
        new PlanNode.Access(name, "ALL", null, List.of(), List.of(), rows, true, true);
    return Planned.of(
        new PlanNode(
            (execution, inputs) -> operator.apply(execution),
            List.of(),
            new Estimate(rows, rows * Costs.ROW, 0),
            new PlanNode.Description(text, "", access)));
  }

  static double rowsWithin(Planned input, RowLimit limit) {
    return Math.min(input.rows(), (double) limit.count());
  }

  /** For an input that reads no outer row. */
  static Planned materialize(Planned input, int[] slots) {
    return input.buffered(
        above(
            input,
            new Estimate(
                input.rows(),
                input.rows() * Costs.COPY,
                input.estimate().total(1) + input.rows() * Costs.COPY),
            PlanNode.Description.of(names -> "Materialize", "Using temporary"),
            (execution, below) -> new Materialization(execution, below, slots)));
  }

  static Planned append(List<Planned> inputs) {
    Estimate sum = new Estimate(0, 0, 0);
    for (Planned input : inputs) {
      sum =
          new Estimate(
              sum.rows() + input.rows(),
              sum.cost() + input.estimate().cost(),
              sum.setup() + input.estimate().setup());
    }
    int count = inputs.size();
    return count == 1
        ? inputs.get(0)
        : Planned.of(
            new PlanNode(
                (execution, below) ->
                    new Concatenation(IntStream.range(0, count).mapToObj(below).toList()),
                ShortLists.map(inputs, Planned::node),
                sum,
                PlanNode.Description.of(names -> "Append", "")));
  }
}
