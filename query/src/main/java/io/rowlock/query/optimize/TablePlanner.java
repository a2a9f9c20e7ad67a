package io.rowlock.query.optimize;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.row.Direction;
import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.query.exec.AccessPath;
import io.rowlock.query.exec.KeyBox;
import io.rowlock.query.exec.TableUse;
import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.Estimate;
import io.rowlock.query.plan.Logical;
import io.rowlock.query.plan.OrderItem;
import io.rowlock.query.plan.ShortLists;
import io.rowlock.query.table.Index;
import io.rowlock.query.variable.OptimizerRule;
import io.rowlock.sql.expr.Expr;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Chooses how one table is read: whole, through one of its indexes, or through several. */
final class TablePlanner {
  /** A scan leaps over no more parts that have no condition. */
  private static final int MAX_SKIPPED_PARTS = 2;

  /**
   * The rows that a LIMIT wants are seldom spread evenly, so it is taken to read so many times
   * their share.
   */
  private static final double UNEVENNESS = 2;

  /**
   * Keeps a small table in the order of its primary key, where another index would be a little
   * quicker to scan.
   */
  private static final double SURPRISE = 200;

  /** Finding a run, and then beginning to read it. */
  private static final double SEEKS_OF_RUN = 2.5;

  private record Choice(List<Route> routes, double cost) {}

  private final Optimizer optimizer;
  private final Estimator estimator;
  private final Logical.Scan scan;
  private final TableUse use;
  private final Goal goal;
  private final IndexMatcher matcher;
  private final IndexOrder order;
  private final ScanMaker maker;
  private double rows;
  private int restrictedIndexes;
  private @Nullable Choice best;

  TablePlanner(Optimizer optimizer, Logical.Scan scan, Goal goal) {
    this.optimizer = optimizer;
    this.estimator = optimizer.estimator;
    this.scan = scan;
    this.use = scan.use();
    this.goal = goal;
    matcher = new IndexMatcher(optimizer, use, goal.conditions());
    order = IndexOrder.of(use, matcher, goal.order());
    maker = new ScanMaker(optimizer, use, goal);
  }

  /** Null if no index gives the goal's order. */
  @Nullable Planned plan() {
    List<Route> straight = new ArrayList<>();
    List<List<IndexMatch>> matches = new ArrayList<>();
    for (Index index : scan.indexes()) {
      List<IndexMatch> found = matcher.matches(index);
      if (found.size() == 1 && isSingle(found.get(0))) {
        return single(found);
      }
      if (!found.isEmpty()) {
        matches.add(found);
      }
    }
    matches.forEach(
        each -> straight.add(Route.of(each, Direction.ASCENDING, estimator.entries(use, each))));
    restrictedIndexes = ShortLists.filter(straight, Route::isRestricted).size();
    rows = estimator.rows(scan, goal.conditions(), straight);
    straight.forEach(this::considerRoutesLike);
    if (order.order().isAny()) {
      matcher.terms.choices.forEach(this::considerUnion);
      if (best == null || !scan.forced()) {
        consider(List.of(wholeTable()));
      }
    }
    Choice choice = best;
    return choice == null
        ? null
        : maker.make(choice.routes, new Estimate(rows, choice.cost, 0), false, restrictedIndexes);
  }

  /**
   * @param joinConditions all those on the table, by which its guard is narrowed
   */
  Planned planForHashing(List<Bound> joinConditions) {
    maker.hashFor(joinConditions);
    return requireNonNull(plan());
  }

  /**
   * A scan that gives at least one row for each combination of the keys' values, and leaps over the
   * rest. Null if no index allows that.
   *
   * @param first if not null, the row must be the first in this order that has a value
   */
  @Nullable Planned firstOfEachRun(List<Bound> keys, @Nullable OrderItem first) {
    Planned cheapest = null;
    for (Index index : scan.indexes()) {
      List<IndexMatch> matches = matcher.matches(index);
      int parts = first == null ? 0 : partOf(index, first.value());
      int keyed =
          keys.stream()
              .filter(key -> !key.isConstant() && !matcher.terms.fixes(key))
              .mapToInt(key -> partOf(index, key) + 1)
              .max()
              .orElse(0);
      parts = first == null ? keyed : parts;
      if (index.definition().isMultiValued()
          || keyed > parts
          || parts == 0
          || parts > index.skippableParts()) {
        continue;
      }
      double entries = estimator.entries(use, matches);
      double runs = estimator.runs(use, matches, parts, entries);
      IndexMatch rest = requireNonNull(matcher.match(index, parts, matcher.terms.certain));
      boolean forward =
          first == null || first.descending() == index.keyParts().get(parts).descending();
      AccessPath.Leaps leaps =
          new AccessPath.Leaps(
              rest.box(),
              0,
              true,
              first == null ? -1 : use.firstSlot() + index.keyParts().get(parts).column(),
              conditionsOnRuns(index, parts, matches));
      Route straight =
          Route.of(matches, forward ? Direction.ASCENDING : Direction.DESCENDING, entries);
      double read =
          Math.min(
              entries, runs * entries / estimator.rows(scan, goal.conditions(), List.of(straight)));
      Route route =
          new Route(
              matches,
              rest,
              new AccessPath(straight.path().boxes(), straight.path().direction(), leaps),
              read,
              SEEKS_OF_RUN * runs,
              1);
      maker.alsoRead(first == null ? List.of() : List.of(index.keyParts().get(parts).column()));
      cheapest =
          goal.cheaper(
              cheapest,
              maker.make(List.of(route), new Estimate(runs, costOf(route, 1, false), 0), false, 2));
    }
    return cheapest;
  }

  /** Those that the keys do not settle, and that only compare the index's first parts. */
  private List<Expr> conditionsOnRuns(Index index, int parts, List<IndexMatch> matches) {
    Set<Bound> keyed =
        Route.of(matches, Direction.ASCENDING, 0).sources().collect(Collectors.toSet());
    return Bound.exprs(
        ShortLists.filter(
            goal.conditions(),
            condition ->
                condition.isPure()
                    && !keyed.contains(condition)
                    && GroupPlanner.dependsOnlyOn(
                        ShortLists.filter(
                            condition.operands(),
                            operand -> operand.slot() >= 0 && partOf(index, operand) < parts),
                        use.slots(),
                        condition)));
  }

  /** The number of the index's first part that is the value, or one beyond all. */
  private int partOf(Index index, Bound value) {
    List<IndexDefinition.Part> parts = index.keyParts();
    return IntStream.range(0, parts.size())
        .filter(
            i ->
                parts.get(i).prefixLength() == 0
                    && matcher.columns.match(value, parts.get(i).column())
                        == ColumnMatcher.Match.EXACT)
        .findFirst()
        .orElse(Short.MAX_VALUE);
  }

  private boolean isSingle(IndexMatch match) {
    List<IndexDefinition.Part> parts = match.box().index().definition().parts();
    return match.isUnique()
        && IntStream.range(0, parts.size()).allMatch(i -> order.isFixed(match, i, parts.get(i)));
  }

  /**
   * Nothing is better than a unique key, and only a join needs to know whether its row will be
   * wanted.
   */
  private Planned single(List<IndexMatch> match) {
    Route route = Route.of(match, Direction.ASCENDING, 1);
    if (match.get(0).isConstant()) {
      estimator.noteKnownRow(use, route.path());
    }
    rows = match.get(0).isConstant() ? 1 : estimator.rows(scan, goal.conditions(), List.of(route));
    return maker.make(
        List.of(route),
        new Estimate(rows, costOf(route, 1, false) + maker.guardCost(rows), 0),
        true,
        1);
  }

  private Route wholeTable() {
    return Route.of(
        List.of(new IndexMatch(KeyBox.all(use.table().primaryKey()), List.of(), List.of())),
        Direction.ASCENDING,
        estimator.size(use));
  }

  /** Reading the route's keys straight through, leaping over parts, and merging runs. */
  private void considerRoutesLike(Route straight) {
    Index index = straight.index();
    IndexMatch common =
        straight.matches().size() == 1
            ? straight.matches().get(0)
            : new IndexMatch(KeyBox.all(index), List.of(), List.of());
    int given =
        straight.matches().stream()
            .mapToInt(match -> match.equalities().size())
            .min()
            .orElseThrow();
    Direction direction = order.through(common, 0);
    boolean useful = straight.isRestricted() || !order.order().isAny();
    if (direction != null
        && (useful || (!index.definition().isPrimary() && maker.isCoveredBy(straight)))) {
      consider(List.of(Route.of(straight.matches(), direction, straight.entries())));
    }
    if (index.definition().isMultiValued() || !optimizer.allows(OptimizerRule.SKIP_SCAN)) {
      return;
    }
    int mergedFrom = 0;
    int most =
        Math.min(
            index.skippableParts(),
            Math.min(given + MAX_SKIPPED_PARTS, index.keyParts().size() - 1));
    while (direction == null && goal.demand().isLimited() && mergedFrom < most) {
      direction = order.through(common, ++mergedFrom);
    }
    for (int parts = Math.max(1, mergedFrom); direction != null && parts <= most; parts++) {
      IndexMatch rest =
          requireNonNull(
              matcher.match(index, parts, parts > given ? matcher.terms.certain : List.of()));
      if (parts == mergedFrom || rest.box().isRestricted()) {
        double seeks =
            SEEKS_OF_RUN
                * rest.combinations()
                * estimator.runs(use, straight.matches(), parts, straight.entries());
        double entries =
            Math.max(
                rows,
                straight.entries()
                    * estimator.share(use, ShortLists.map(rest.terms(), Terms.Term::source)));
        consider(
            List.of(
                new Route(
                    straight.matches(),
                    rest,
                    new AccessPath(
                        straight.path().boxes(),
                        direction,
                        new AccessPath.Leaps(rest.box(), mergedFrom, false, -1, List.of())),
                    entries,
                    seeks,
                    mergedFrom > 0 ? seeks : 1)));
      }
    }
  }

  /** Each branch of an OR through the index that suits it best. */
  private void considerUnion(List<List<Terms.Term>> branches) {
    if (!optimizer.allows(OptimizerRule.INDEX_UNION) || branches.size() > Terms.MAX_BRANCHES) {
      return;
    }
    Map<Index, List<IndexMatch>> byIndex = new LinkedHashMap<>();
    for (List<Terms.Term> branch : Terms.product(List.of(matcher.terms.certain), branches)) {
      IndexMatch narrowest =
          scan.indexes().stream()
              .map(index -> matcher.match(index, 0, branch))
              .filter(match -> match != null && match.box().isRestricted())
              .min(Comparator.comparingDouble(match -> estimator.entries(use, List.of(match))))
              .orElse(null);
      if (narrowest == null) {
        return;
      }
      byIndex.computeIfAbsent(narrowest.box().index(), first -> new ArrayList<>()).add(narrowest);
    }
    if (byIndex.size() > 1) {
      List<Route> routes =
          byIndex.values().stream()
              .map(
                  matches ->
                      Route.of(matches, Direction.ASCENDING, estimator.entries(use, matches)))
              .toList();
      restrictedIndexes += routes.size();
      rows = Math.min(rows, routes.stream().mapToDouble(Route::entries).sum());
      consider(routes);
    }
  }

  private void consider(List<Route> routes) {
    double share = Math.min(1, UNEVENNESS * goal.demand().rows() / rows);
    double cost = maker.guardCost(Math.min(rows, goal.demand().rows()));
    for (Route route : routes) {
      cost += costOf(route, share, routes.size() > 1);
    }
    if (best == null || cost < best.cost) {
      best = new Choice(routes, cost);
    }
  }

  /**
   * @param share of its entries that will be read
   */
  private double costOf(Route route, double share, boolean inUnion) {
    boolean primary = route.index().definition().isPrimary();
    double entry =
        (primary
                ? Costs.ROW
                : Costs.INDEX_ENTRY + Costs.SEEK * (inUnion ? 1 : maker.fetchedShare(route)))
            + Costs.ofConditions(goal.conditions());
    double cost =
        Costs.SEEK * Math.max(route.startup(), share * route.seeks())
            + share * route.entries() * entry;
    if (route.isRestricted() || route.path().leaps() != null) {
      return cost;
    }
    // Every writer of the table must test its row against a guard on all of it.
    return (use.locking() != null && order.order().isAny() ? 4 : 1) * cost
        + (primary || !order.order().isAny() ? 0 : SURPRISE);
  }
}
