package io.rowlock.query.optimize;

import static java.util.Objects.requireNonNull;

import io.rowlock.query.exec.Execution;
import io.rowlock.query.exec.JoinKind;
import io.rowlock.query.exec.RowLimit;
import io.rowlock.query.exec.SharedRows;
import io.rowlock.query.plan.Assumptions;
import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.BoundStatement;
import io.rowlock.query.plan.Estimate;
import io.rowlock.query.plan.Logical;
import io.rowlock.query.plan.OrderItem;
import io.rowlock.query.plan.Plan;
import io.rowlock.query.plan.PlanContext;
import io.rowlock.query.plan.PlanNode;
import io.rowlock.query.plan.ShortLists;
import io.rowlock.query.plan.Subquery;
import io.rowlock.query.variable.OptimizerRule;
import io.rowlock.sql.expr.Constant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Plans one statement. It walks the logical tree from the top. Each part is given a {@link Goal},
 * tries the ways of reaching it, and returns the cheapest.
 */
final class Optimizer {
  /** After so many plans of parts, it takes the first way that it finds for each further one. */
  private static final int MAX_EFFORT = 10_000;

  /** A guess at how often a subquery that reads outer rows is evaluated. */
  private static final int SUBQUERY_OPENINGS = 20;

  final PlanContext.Rules rules;
  final Execution execution;
  final Assumptions assumptions;
  final Estimator estimator;

  private final BoundStatement statement;
  private final IdentityHashMap<Logical.Join, Map<List<Bound>, JoinGraph>> graphs =
      new IdentityHashMap<>(2);
  private final IdentityHashMap<Logical.Project, Substitution> substitutions =
      new IdentityHashMap<>(0);
  private final Map<Integer, Planned> commonTables = new HashMap<>(0);

  /** The queries of the subqueries that have become joins. */
  private final Set<Logical.Derived> joinedSubqueries =
      Collections.newSetFromMap(new IdentityHashMap<>(0));

  private int effort;

  Optimizer(
      BoundStatement statement,
      PlanContext.Rules rules,
      Execution execution,
      Assumptions assumptions,
      Statistics statistics) {
    this.statement = statement;
    this.rules = rules;
    this.execution = execution;
    this.assumptions = assumptions;
    estimator = new Estimator(this, statistics, statement.meanings());
  }

  Plan plan() {
    PlanNode root =
        planAnyhow(statement.rows(), Goal.of(statement.needed(), Goal.Demand.ONCE)).node();
    SortedMap<Integer, PlanNode> subqueries = new TreeMap<>();
    List<PlanNode> steps = root.all();
    // From the outside in, since planning one may make joins of those within it.
    for (int number = statement.subqueries().size() - 1; number >= 0; number--) {
      if (!joinedSubqueries.contains(statement.subqueries().get(number).query())) {
        PlanNode subquery = subquery(statement.subqueries().get(number)).node();
        subqueries.put(number, subquery);
        steps.addAll(subquery.all());
      }
    }
    List<PlanNode.Access> reads =
        steps.stream().map(step -> step.description().access()).filter(Objects::nonNull).toList();
    boolean obvious =
        reads.size() == 1
            && ShortLists.all(
                steps,
                step ->
                    step.description().access() != null
                        ? reads.get(0).obvious()
                        : step.description().remark().isEmpty());
    if (!obvious) {
      estimator.assumeEstimatesHold();
    }
    return new Plan(statement, root, subqueries, ShortLists.any(reads, read -> !read.indexable()));
  }

  boolean allows(OptimizerRule rule) {
    return !rules.disabled().contains(rule);
  }

  /** Whether it has used up its effort, and must try no more alternatives. */
  boolean isHurried() {
    return effort > MAX_EFFORT;
  }

  void spendEffort() {
    effort++;
    execution.checkpoint(2);
  }

  void noteJoined(Subquery subquery) {
    joinedSubqueries.add(subquery.query());
  }

  /** For a goal with no order, which can always be reached. */
  Planned planAnyhow(Logical rows, Goal goal) {
    return requireNonNull(plan(rows, goal));
  }

  /** Null if the rows cannot come in the goal's order without a sort. */
  @Nullable Planned plan(Logical rows, Goal goal) {
    spendEffort();
    if (!goal.order().isAny() && (isHurried() || !allows(OptimizerRule.INDEX_ORDER))) {
      return null;
    }
    if (rows instanceof Logical.Join join) {
      return new JoinPlanner(this, graphOf(join, goal.conditions()), goal).plan();
    }
    if (rows instanceof Logical.Scan scan) {
      return new TablePlanner(this, scan, goal).plan();
    }
    if (rows instanceof Logical.Project project) {
      return project(project, goal);
    }
    if (rows instanceof Logical.Aggregate aggregate) {
      return new GroupPlanner(this, aggregate, goal).plan();
    }
    if (rows instanceof Logical.Windows windows) {
      return new WindowPlanner(this, windows).plan(goal);
    }
    if (rows instanceof Logical.Filter filter) {
      return plan(
          filter.input(),
          goal.where(
              Stream.concat(filter.conditions().stream(), goal.conditions().stream()).toList()));
    }
    if (rows instanceof Logical.Sort sort) {
      return goal.order().isAny()
          ? new OrderPlanner(this).sorted(sort, goal, Long.MAX_VALUE)
          : plan(sort.input(), goal);
    }
    if (rows instanceof Logical.Derived derived && derived.repeatable()) {
      return plan(derived.query(), goal);
    }
    if (rows instanceof Logical.Common common && !statement.sharedTables().get(common.number())) {
      return plan(common.query(), goal);
    }
    return goal.order().isAny() ? planUnordered(rows, goal) : null;
  }

  /**
   * Plans rows for a goal whose conditions cannot go into them, and tests those above.
   *
   * @param planner is given the goal without them
   */
  @Nullable Planned filtered(
      Logical rows, List<Bound> conditions, Goal goal, Function<Goal, @Nullable Planned> planner) {
    if (conditions.isEmpty()) {
      return planner.apply(goal);
    }
    Planned input =
        planner.apply(
            goal.reading(conditions)
                .wanting(goal.demand().rows() / Estimator.guessShare(conditions)));
    return input == null
        ? null
        : Steps.filter(
            input,
            conditions,
            input.rows() * estimator.share(conditions, rows.slots(), input.rows()),
            goal);
  }

  JoinGraph graphOf(Logical.Join join, List<Bound> conditions) {
    return graphs
        .computeIfAbsent(join, first -> new HashMap<>(2))
        .computeIfAbsent(conditions, first -> JoinGraph.of(this, join, conditions));
  }

  Substitution substitutionOf(Logical.Project project) {
    return substitutions.computeIfAbsent(project, Substitution::new);
  }

  /** The parts that keep no order of their input. */
  private Planned planUnordered(Logical rows, Goal goal) {
    if (rows instanceof Logical.Union union) {
      return Steps.append(ShortLists.map(union.operands(), operand -> planAnyhow(operand, goal)));
    }
    if (rows instanceof Logical.SetMatch match) {
      return new SetPlanner(this).match(match, goal);
    }
    if (rows instanceof Logical.SystemRows system) {
      return new SystemTablePlanner(system, goal).plan();
    }
    if (rows instanceof Logical.Lock lock && !lock.explicit() && lock.rows().equals(RowLimit.ALL)) {
      return new OrderPlanner(this).locked(lock, goal);
    }
    return requireNonNull(
        filtered(
            rows,
            goal.conditions(),
            goal.where(List.of()),
            unfiltered -> planClosed(rows, unfiltered)));
  }

  /** The parts into which no condition may go either. */
  private Planned planClosed(Logical rows, Goal goal) {
    if (rows instanceof Logical.Limit limit) {
      return new OrderPlanner(this).limited(limit, goal);
    }
    if (rows instanceof Logical.Lock lock) {
      return new OrderPlanner(this).locked(lock, goal);
    }
    if (rows instanceof Logical.Derived derived) {
      return planAnyhow(derived.query(), goal);
    }
    if (rows instanceof Logical.Common common) {
      return shared(common);
    }
    if (rows instanceof Logical.CountedLimit limit) {
      return Steps.countedLimit(planAnyhow(limit.input(), goal), limit.rows());
    }
    if (rows instanceof Logical.Recursion recursion) {
      return new SetPlanner(this).recursion(recursion, goal);
    }
    if (rows instanceof Logical.Rollup rollup) {
      return new GroupPlanner(this, rollup.groups(), goal).withTotals(rollup);
    }
    if (rows instanceof Logical.Values values) {
      return Steps.values(values);
    }
    if (rows instanceof Logical.JsonTable table) {
      return Steps.jsonTable(table);
    }
    if (rows instanceof Logical.OneRow) {
      return Steps.oneRow();
    }
    throw new IllegalArgumentException("No plan for " + rows.getClass());
  }

  private @Nullable Planned project(Logical.Project project, Goal goal) {
    Substitution below = substitutionOf(project);
    List<Bound> pushed = new ArrayList<>();
    List<Bound> kept = new ArrayList<>();
    // All mentions of a shared table read into the same slots, and a condition may hold another.
    boolean mayPush =
        allows(OptimizerRule.PUSHDOWN)
            && !(project.input() instanceof Logical.Common common
                && statement.sharedTables().get(common.number()));

    for (Bound condition : goal.conditions()) {
      Bound inside = mayPush ? below.of(condition) : null;
      (inside == null ? kept : pushed).add(inside == null ? condition : inside);
    }
    List<OrderItem> order = below.ofOrder(goal.order().items());
    if (order == null) {
      return null;
    }
    return filtered(
        project,
        kept,
        goal.where(pushed).in(goal.order().with(order)),
        inner -> {
          List<Bound> values = new ArrayList<>(project.values().size());
          for (Bound value : project.values()) {
            values.add(
                value.isVolatile() || inner.needed().get(project.firstSlot() + values.size())
                    ? value
                    : Bound.of(Constant.NULL));
          }
          Planned input = plan(project.input(), inner.needing(Bound.slotsOf(values)));
          return input == null
              ? null
              : Steps.project(input, Bound.exprs(values), project.firstSlot(), inner);
        });
  }

  private Planned shared(Logical.Common common) {
    Planned known = commonTables.get(common.number());
    if (known == null) {
      Planned rows = planAnyhow(common.query(), Goal.of(common.slots(), Goal.Demand.ONCE));
      int[] slots = common.slots().stream().toArray();
      known =
          Planned.of(
              new PlanNode(
                  (execution, inputs) -> new SharedRows(execution, () -> inputs.apply(0), slots),
                  List.of(rows.node()),
                  new Estimate(rows.rows(), rows.rows() * Costs.COPY, rows.estimate().total(1)),
                  PlanNode.Description.of(
                      names -> "Common table, computed once", "Using temporary")));
      commonTables.put(common.number(), known);
    }
    // A node of its own, so that EXPLAIN shows each mention.
    PlanNode node = known.node();
    return Planned.of(
        new PlanNode(node.operator(), node.inputs(), node.estimate(), node.description()));
  }

  private Planned subquery(Subquery subquery) {
    if (!subquery.conditions().isEmpty()) {
      return new MemberPlanner(this, subquery.query(), JoinKind.SEMI)
          .planForAnyOpenings(
              Goal.of(new BitSet(), new Goal.Demand(1, SUBQUERY_OPENINGS, true))
                  .where(subquery.conditions()));
    }

    Logical.Project query = subquery.query().query();
    Logical limited =
        new Logical.Project(
            atMost(query.input(), subquery.rowsWanted()), query.values(), query.firstSlot());
    BitSet needed = subquery.rowsWanted() == 1 ? new BitSet() : query.slots();
    if (subquery.query().reads().isEmpty()) {
      return Steps.materialize(
          planAnyhow(limited, Goal.of(needed, Goal.Demand.ONCE)), needed.stream().toArray());
    }
    return planAnyhow(
        limited,
        Goal.of(needed, new Goal.Demand(Double.POSITIVE_INFINITY, SUBQUERY_OPENINGS, true)));
  }

  /** A lock takes the limit in, so that it locks no more rows than are read. */
  private static Logical atMost(Logical rows, long count) {
    if (rows instanceof Logical.Lock lock) {
      return new Logical.Lock(lock.input(), lock.rows().atMost(count), lock.explicit());
    }
    return rows instanceof Logical.Limit limit
        ? new Logical.Limit(limit.input(), limit.rows().atMost(count))
        : Logical.Limit.of(rows, RowLimit.ALL.atMost(count));
  }
}
