package io.rowlock.query.optimize;

import static java.util.Objects.requireNonNull;

import io.rowlock.query.exec.AggregateCall;
import io.rowlock.query.exec.Grouping;
import io.rowlock.query.exec.OrderedGrouping;
import io.rowlock.query.exec.Rollup;
import io.rowlock.query.exec.RowCount;
import io.rowlock.query.exec.RowLimit;
import io.rowlock.query.exec.SortKey;
import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.Estimate;
import io.rowlock.query.plan.Logical;
import io.rowlock.query.plan.OrderItem;
import io.rowlock.query.plan.PlanNode;
import io.rowlock.query.plan.ShortLists;
import io.rowlock.query.variable.OptimizerRule;
import io.rowlock.sql.convert.IndexProbe;
import io.rowlock.sql.expr.Expr;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Plans GROUP BY, DISTINCT and aggregates: by hashing, in an index's order, or from a few rows
 * alone.
 */
final class GroupPlanner {
  private static final Set<String> COMPARISONS =
      Set.of("=", "<=>", "<>", "<", "<=", ">", ">=", "in", "between", "is null");
  private static final Set<String> CONNECTIVES = Set.of("and", "or", "not");

  private final Optimizer optimizer;
  private final Logical.Aggregate aggregate;
  private final Logical input;
  private final List<Bound> keys;
  private final Goal goal;

  GroupPlanner(Optimizer optimizer, Logical.Aggregate aggregate, Goal goal) {
    this.optimizer = optimizer;
    this.aggregate = aggregate;
    this.input = aggregate.input();
    this.keys = aggregate.keys();
    this.goal = goal;
  }

  /**
   * Whether a condition is the same for all rows in which the keys are equal. Texts that are equal
   * may still differ, so it may do nothing with a key but compare it in the key's own way.
   *
   * @param own the slots of the rows
   */
  static boolean dependsOnlyOn(List<Bound> keys, BitSet own, Bound condition) {
    List<Bound> operands = condition.operands();
    if (condition.isVolatile() || !condition.reads(own)) {
      return !condition.isVolatile();
    }
    if (CONNECTIVES.contains(condition.operator())) {
      return ShortLists.all(operands, operand -> dependsOnlyOn(keys, own, operand));
    }
    List<Bound> inner = ShortLists.filter(operands, operand -> operand.reads(own));
    return COMPARISONS.contains(condition.operator())
        && inner.size() == 1
        && ShortLists.any(keys, inner.get(0)::isLike)
        && ShortLists.all(
            operands,
            operand ->
                operand.reads(own) || IndexProbe.mayServe(inner.get(0).type(), operand.expr()));
  }

  @Nullable Planned plan() {
    BitSet own = aggregate.slots();
    Predicate<Bound> goesBelow =
        condition ->
            !keys.isEmpty()
                && optimizer.allows(OptimizerRule.PUSHDOWN)
                && dependsOnlyOn(keys, own, condition);
    return optimizer.filtered(
        aggregate,
        ShortLists.filter(goal.conditions(), goesBelow.negate()),
        goal.where(ShortLists.filter(goal.conditions(), goesBelow)),
        keys.isEmpty() ? this::total : this::groups);
  }

  /** For a goal with no conditions and no order. */
  Planned withTotals(Logical.Rollup rollup) {
    Goal below = goalOfInput(goal).whole();
    List<OrderItem> order = ShortLists.map(keys, key -> new OrderItem(key, false, true));
    Planned rows =
        new OrderPlanner(optimizer).sorted(new Logical.Sort(input, order), below, Long.MAX_VALUE);
    List<Expr> exprs = Bound.exprs(keys);
    List<AggregateCall> calls = ShortLists.map(aggregate.aggregations(), Logical.Aggregation::call);
    int[] slots = rows.carried(input.slots(), below.needed());
    int[] keySlots = rollup.keySlots().stream().mapToInt(slot -> slot).toArray();
    int levelSlot = rollup.levelSlot();
    return Planned.of(
        Steps.above(
            rows,
            rows.estimate()
                .then(
                    optimizer.estimator.groups(keys, rows.rows()) + 1,
                    rows.rows() * (keys.size() + 1) * Costs.ORDERED_GROUPING),
            describe(", with rollup", ""),
            (execution, sorted) ->
                new Rollup(execution, sorted, exprs, calls, slots, keySlots, levelSlot)));
  }

  /** One row, which is in any order. */
  private Planned total(Goal above) {
    Goal below = goalOfInput(above).whole();
    boolean mayCut =
        optimizer.allows(OptimizerRule.AGGREGATE_SHORTCUTS)
            && !above.needed().intersects(input.slots());
    Planned counted = mayCut ? counted() : null;
    if (counted != null) {
      return counted;
    }
    Planned extremes = mayCut && !optimizer.isHurried() ? extremeRows(below) : null;
    Planned all = optimizer.planAnyhow(input, below);
    // Under a lock the few rows are the meaning, and not only the cheaper way.
    Planned rows =
        extremes != null && input instanceof Logical.Lock
            ? extremes
            : requireNonNull(above.cheaper(all, extremes));
    PlanNode node = ordered(rows, 1, rows.rows(), above).node();
    return new Planned(node, List.of(), null, false, true);
  }

  private @Nullable Planned groups(Goal above) {
    Goal below = goalOfInput(above);
    Planned all = optimizer.planAnyhow(input, below.whole());
    double groups = optimizer.estimator.groups(keys, all.rows());
    Planned best = above.order().isAny() ? hashed(all, groups, above) : null;
    Goal.Order order = orderFor(above.order());
    if (order != null && !ShortLists.any(keys, Bound::isVolatile)) {
      double wanted = above.demand().rows() * all.rows() / groups;
      Planned rows = optimizer.plan(input, below.in(order).wanting(wanted));
      best =
          above.cheaper(
              best,
              rows == null ? null : ordered(rows, groups, Math.min(all.rows(), wanted), above));
    }
    Planned few =
        above.order().isAny() && !optimizer.isHurried() ? firstRowsOfRuns(below.whole()) : null;
    return above.cheaper(best, few == null ? null : hashed(few, groups, above));
  }

  private Goal goalOfInput(Goal above) {
    BitSet read = Bound.slotsOf(keys);
    aggregate.aggregations().forEach(each -> read.or(each.reads()));
    return above.reading(read);
  }

  /**
   * That of the input in which groups come together, and in the wanted order; null if none does.
   */
  private Goal.@Nullable Order orderFor(Goal.Order wanted) {
    if (!ShortLists.all(wanted.items(), item -> ShortLists.any(keys, item.value()::isLike))) {
      return null;
    }
    List<OrderItem> items = new ArrayList<>(wanted.items());
    for (Bound key : keys) {
      if (!key.isConstant() && !ShortLists.any(items, item -> item.value().isLike(key))) {
        boolean descending = !items.isEmpty() && items.get(items.size() - 1).descending();
        items.add(new OrderItem(key, descending, !descending));
      }
    }
    return new Goal.Order(items, wanted.isAny(), onlyGroupedBy());
  }

  /** If the input is one table, its columns of which nothing is wanted but a group's value. */
  private BitSet onlyGroupedBy() {
    BitSet slots = new BitSet();
    if (input instanceof Logical.Join join
        && optimizer.graphOf(join, List.of()).soleScan() != null) {
      slots.or(Bound.slotsOf(ShortLists.filter(keys, key -> key.slot() >= 0)));
      slots.andNot(Bound.slotsOf(ShortLists.filter(keys, key -> key.slot() < 0)));
      aggregate.aggregations().forEach(each -> slots.andNot(each.reads()));
    }
    return slots;
  }

  private Planned hashed(Planned rows, double groups, Goal above) {
    SortKey key = SortKey.grouping(Bound.exprs(keys));
    List<AggregateCall> calls = ShortLists.map(aggregate.aggregations(), Logical.Aggregation::call);
    int[] slots = rows.carried(input.slots(), goalOfInput(above).needed());
    return rows.buffered(
        Steps.above(
            rows,
            rows.estimate()
                .then(groups, rows.rows() * Costs.HASHED_GROUPING + groups * Costs.HASH_INSERT),
            describe("", "Using temporary"),
            (execution, below) -> new Grouping(execution, below, key, calls, slots)));
  }

  private Planned ordered(Planned rows, double groups, double rowsRead, Goal above) {
    List<Expr> exprs = Bound.exprs(keys);
    List<AggregateCall> calls = ShortLists.map(aggregate.aggregations(), Logical.Aggregation::call);
    int[] slots = rows.carried(input.slots(), goalOfInput(above).needed());
    return rows.buffered(
        Steps.above(
            rows,
            rows.estimate().then(groups, rowsRead * Costs.ORDERED_GROUPING),
            describe(", in order", ""),
            (execution, below) -> new OrderedGrouping(execution, below, exprs, calls, slots)));
  }

  private PlanNode.Description describe(String how, String remark) {
    List<Bound> shown = keys;
    String what = aggregate.aggregations().isEmpty() ? "Remove duplicates" : "Group and aggregate";
    return PlanNode.Description.of(
        names -> shown.isEmpty() ? "Aggregate" : what + how + ": " + names.list(shown), remark);
  }

  /** COUNT(*) of a whole table, which its tree knows. */
  private @Nullable Planned counted() {
    List<Logical.Aggregation> all = aggregate.aggregations();
    JoinGraph graph =
        input instanceof Logical.Join join ? optimizer.graphOf(join, List.of()) : null;
    Logical.Scan scan = graph == null || !graph.conditions().isEmpty() ? null : graph.soleScan();
    if (scan == null || all.size() != 1 || !all.get(0).arguments().isEmpty()) {
      return null;
    }
    int slot = all.get(0).call().slot();
    PlanNode.Access access =
        new PlanNode.Access(
            scan.use().alias(), "system", null, List.of(), List.of(), 1, true, true);
    return new Planned(
        new PlanNode(
            (execution, inputs) -> new RowCount(execution, scan.use(), slot),
            List.of(),
            new Estimate(1, Costs.ROW, 0),
            new PlanNode.Description(
                names -> "Count rows in " + scan.use().alias(),
                "Select tables optimized away",
                access)),
        List.of(),
        null,
        false,
        true);
  }

  /**
   * If all aggregates are MIN or MAX, the one row that decides each, provided that an index finds
   * it.
   */
  private @Nullable Planned extremeRows(Goal below) {
    Logical rows = input instanceof Logical.Lock lock ? lock.input() : input;
    if (!(rows instanceof Logical.Join join)
        || join.leaves().size() > 1
        || !ShortLists.all(aggregate.aggregations(), GroupPlanner::isExtreme)) {
      return null;
    }
    List<Planned> each = new ArrayList<>();
    for (Logical.Aggregation extreme : aggregate.aggregations()) {
      Bound argument = extreme.arguments().get(0);
      boolean max = extreme.name().equals("max");
      List<OrderItem> order = List.of(new OrderItem(argument, max, !max));
      Logical known =
          argument.expr().nullable()
              ? Logical.Join.of(join, List.of(Bound.apply("not", Bound.apply("is null", argument))))
              : join;
      if (optimizer.plan(known, below.in(new Goal.Order(order, false))) == null) {
        return null;
      }
      Logical sorted = new Logical.Sort(known, order);
      RowLimit first = new RowLimit(0, 1);
      each.add(
          optimizer.planAnyhow(
              input instanceof Logical.Lock lock
                  ? new Logical.Lock(sorted, first, lock.explicit())
                  : new Logical.Limit(sorted, first),
              below));
    }
    return Steps.append(each);
  }

  /**
   * If no aggregate needs more than one row of a group, just those rows. The scans leap from one
   * group to the next.
   */
  private @Nullable Planned firstRowsOfRuns(Goal below) {
    JoinGraph graph =
        input instanceof Logical.Join join && optimizer.allows(OptimizerRule.SKIP_SCAN)
            ? optimizer.graphOf(join, below.conditions())
            : null;
    Logical.Scan scan = graph == null ? null : graph.soleScan();
    if (graph == null
        || scan == null
        || scan.use().locking() != null
        || ShortLists.any(graph.conditions(), Bound::isVolatile)) {
      return null;
    }
    TablePlanner table = new TablePlanner(optimizer, scan, below.where(graph.conditions()));
    List<Logical.Aggregation> all = aggregate.aggregations();
    if (ShortLists.all(all, each -> each.call().distinct() && each.call().order() == null)) {
      return table.firstOfEachRun(
          Stream.concat(keys.stream(), all.stream().flatMap(each -> each.arguments().stream()))
              .toList(),
          null);
    }
    List<Planned> scans = new ArrayList<>();
    for (Logical.Aggregation each : all) {
      Planned rows =
          isExtreme(each)
              ? table.firstOfEachRun(
                  keys, new OrderItem(each.arguments().get(0), each.name().equals("max"), false))
              : null;
      if (rows == null) {
        return null;
      }
      scans.add(rows);
    }
    return Steps.append(scans);
  }

  /** ENUM and SET sort by number, but their extremes are by text. */
  private static boolean isExtreme(Logical.Aggregation aggregation) {
    return (aggregation.name().equals("min") || aggregation.name().equals("max"))
        && aggregation.arguments().get(0).isPure()
        && !aggregation.arguments().get(0).isConstant()
        && !aggregation.arguments().get(0).type().kind().hasLabels();
  }
}
