package io.rowlock.query.optimize;

import io.rowlock.query.exec.Handover;
import io.rowlock.query.exec.HashLookup;
import io.rowlock.query.exec.JoinKey;
import io.rowlock.query.exec.JoinKind;
import io.rowlock.query.exec.RowLimit;
import io.rowlock.query.exec.ScanPlan;
import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.Estimate;
import io.rowlock.query.plan.Logical;
import io.rowlock.query.plan.PlanNode;
import io.rowlock.query.plan.ShortLists;
import io.rowlock.query.variable.OptimizerRule;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Chooses how one member of a join finds its rows for each outer row: anew, with the outer row's
 * values in its conditions, or in a hash table that is built once.
 */
final class MemberPlanner {
  /**
   * @param magnitude the logarithm of the openings, since only their magnitude changes a plan
   */
  private record Request(
      BitSet needed,
      List<Bound> conditions,
      Goal.Order order,
      double rows,
      boolean repeated,
      int magnitude) {}

  private final Optimizer optimizer;
  private final Logical input;
  private final BitSet own;
  private final JoinKind kind;

  /** A search asks for the same plans again and again. */
  private final Map<Request, Optional<Planned>> plans = new HashMap<>(2);

  MemberPlanner(Optimizer optimizer, Logical input, JoinKind kind) {
    this.kind = kind;
    this.optimizer = optimizer;
    this.input = input;
    own = input.slots();
  }

  /** Null if the rows cannot come in the goal's order. */
  @Nullable Planned plan(Goal goal) {
    Goal.Demand demand = goal.demand();
    Request request =
        new Request(
            goal.needed(),
            goal.conditions(),
            goal.order(),
            demand.rows(),
            demand.repeated(),
            Math.getExponent(demand.openings()) / 2);
    Optional<Planned> known = plans.get(request);
    if (known == null) {
      known = Optional.ofNullable(choose(goal));
      plans.put(request, known);
    }
    return known.orElse(null);
  }

  /**
   * For when nobody can tell how often it will be opened. It looks rows up until that has cost as
   * much as a hash table would, and then builds one.
   */
  Planned planForAnyOpenings(Goal goal) {
    Planned anew = optimizer.planAnyhow(input, goal);
    Planned hashed = hashed(goal, anew);
    if (!isNarrowed(anew)) {
      return hashed;
    }
    long openings = Math.round(hashed.estimate().setup() / anew.estimate().cost());
    return Planned.of(
        new PlanNode(
            (execution, inputs) -> new Handover(inputs.apply(0), openings, inputs.apply(1)),
            List.of(anew.node(), hashed.node()),
            anew.estimate(),
            PlanNode.Description.of(
                names -> "The first way " + openings + " time(s), and then the second", "")));
  }

  private @Nullable Planned choose(Goal goal) {
    if (input instanceof Logical.Join join && goal.demand().repeated()) {
      // As a table, its hash table can tell its guard which keys were looked for.
      JoinGraph graph = optimizer.graphOf(join, goal.conditions());
      Logical.Scan scan = graph.soleScan();
      if (scan != null) {
        BitSet decisive = Bound.slotsOf(graph.conditions());
        decisive.or(goal.guard().decisive());
        return new MemberPlanner(optimizer, scan, kind)
            .choose(
                goal.where(graph.conditions())
                    .within(
                        new Goal.GuardScope(
                            goal.guard().order(), decisive, goal.guard().losses())));
      }
    }

    boolean mayKeep =
        goal.demand().repeated()
            && !(input instanceof Logical.OneRow)
            && input.outerSlots().isEmpty();
    if (mayKeep && !isRepeatable(input)) {
      return goal.order().isAny() ? hashed(goal, null) : null;
    }
    if (!mayKeep || !goal.order().isAny() || !optimizer.allows(OptimizerRule.HASH_JOIN)) {
      return optimizer.plan(input, goal);
    }
    if (optimizer.isHurried() && !(input instanceof Logical.Scan)) {
      return hashed(goal, null);
    }
    Planned anew = optimizer.planAnyhow(input, goal);
    Planned hashed = hashed(goal, anew);
    // If outer values do not narrow it, a low guess at the outer rows would cost dearly. But a
    // join that is hashed whole guards all its rows, and then their cost must have its say.
    boolean guardsAll =
        !(input instanceof Logical.Scan)
            && ShortLists.any(hashed.unlocked(), scan -> scan.guarding() != null);
    return guardsAll
            || isNarrowed(anew)
            || ShortLists.all(goal.conditions(), condition -> !isKey(condition))
        ? goal.cheaper(anew, hashed)
        : hashed;
  }

  /**
   * @param anew the other plan, which gives the same rows
   */
  private Planned hashed(Goal goal, @Nullable Planned anew) {
    Predicate<Bound> isLocal = condition -> condition.readsOnly(own) && !condition.isVolatile();
    List<Bound> others = ShortLists.filter(goal.conditions(), isLocal.negate());
    List<Bound> keys = ShortLists.filter(others, this::isKey);
    List<Bound> rest = ShortLists.filter(others, condition -> !isKey(condition));
    // If no condition tells its rows apart, the first is as good as any.
    boolean needsOne =
        kind.stopsAtFirst() && !ShortLists.any(others, condition -> condition.reads(own));
    Goal once =
        goal.where(ShortLists.filter(goal.conditions(), isLocal))
            .reading(others)
            .with(Goal.Demand.ONCE)
            .wanting(needsOne ? 1 : Double.POSITIVE_INFINITY);
    Planned all =
        input instanceof Logical.Scan scan
            ? new TablePlanner(optimizer, scan, once).planForHashing(goal.conditions())
            : optimizer.planAnyhow(input, once);
    ScanPlan guarded =
        input instanceof Logical.Scan && !all.unlocked().isEmpty() ? all.unlocked().get(0) : null;
    Planned kept = needsOne ? Steps.limit(all, new RowLimit(0, 1)) : all;

    double found = kept.rows() * optimizer.estimator.share(keys, own, kept.rows());
    double rows = anew != null ? anew.rows() : found * Estimator.guessShare(rest);
    found = rest.isEmpty() ? rows : Math.max(found, rows);
    JoinKey key = Equalities.keyOf(keys, own);
    int[] slots = kept.carried(own, once.needed());
    double cost =
        Costs.HASH_PROBE
            + Math.min(found, goal.demand().rows() * found / rows) * Costs.COPY
            + (guarded != null && guarded.guarding() != null
                ? Math.min(rows, goal.demand().rows()) * Costs.GUARDED_ROW
                : 0);
    PlanNode lookup =
        Steps.above(
            kept,
            new Estimate(found, cost, kept.estimate().total(1) + kept.rows() * Costs.HASH_INSERT),
            keys.isEmpty()
                ? PlanNode.Description.of(names -> "Materialize", "Using temporary")
                : PlanNode.Description.of(
                    names -> "Hash lookup: " + names.conditions(keys),
                    "Using join buffer (hash join)"),
            (execution, below) ->
                new HashLookup(
                    execution,
                    below,
                    key,
                    slots,
                    guarded == null ? null : execution.scanOf(guarded)));
    return Steps.filter(
        new Planned(
            lookup,
            kept.unlocked(),
            null,
            false,
            kept.isSingle() || (anew != null && anew.isSingle())),
        rest,
        rows,
        goal);
  }

  /** Whether the plan finds rows by the value of an outer row. */
  private static boolean isNarrowed(Planned plan) {

    return plan.node().all().stream()
        .map(step -> step.description().access())
        .anyMatch(access -> access != null && access.isLookup());
  }

  private boolean isKey(Bound condition) {
    return !condition.readsOnly(own) && Equalities.sidesOf(condition, own) != null;
  }

  private static boolean isRepeatable(Logical rows) {
    return rows instanceof Logical.Aggregate distinct
        ? isRepeatable(distinct.input())
        : !(rows instanceof Logical.Derived derived) || derived.repeatable();
  }
}
