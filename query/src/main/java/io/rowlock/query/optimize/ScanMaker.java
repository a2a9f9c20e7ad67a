package io.rowlock.query.optimize;

import io.rowlock.engine.lock.WaitPolicy;
import io.rowlock.engine.row.Direction;
import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.query.exec.AccessPath;
import io.rowlock.query.exec.ScanPlan;
import io.rowlock.query.exec.TableScan;
import io.rowlock.query.exec.TableUse;
import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.Estimate;
import io.rowlock.query.plan.PlanNode;
import io.rowlock.query.plan.ShortLists;
import io.rowlock.query.table.EntryDecoder;
import io.rowlock.query.table.Index;
import io.rowlock.query.table.Table;
import io.rowlock.query.variable.OptimizerRule;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Makes the step that reads a table by chosen routes: what it decodes and tests where, and what it
 * guards.
 */
final class ScanMaker {
  private final Optimizer optimizer;
  private final TableUse use;
  private final Goal goal;
  private final BitSet own;
  private final BitSet neededColumns;
  private List<Bound> guarded;
  private boolean hashed;

  ScanMaker(Optimizer optimizer, TableUse use, Goal goal) {
    this.optimizer = optimizer;
    this.use = use;
    this.goal = goal;
    own = use.slots();
    neededColumns = use.columnsIn(goal.needed());
    guarded = goal.conditions();
  }

  /** Says that the scan fills a hash table, whose lookups have these conditions. */
  void hashFor(List<Bound> joinConditions) {
    guarded = joinConditions;
    hashed = true;
  }

  void alsoRead(List<Integer> columns) {
    columns.forEach(neededColumns::set);
  }

  /** For a scan that gives so many rows. A hash table's lookups count theirs. */
  double guardCost(double rows) {
    return isGuarded() && !hashed ? rows * Costs.GUARDED_ROW : 0;
  }

  /** Whether a route through a secondary index can do without the rows. */
  boolean isCoveredBy(Route route) {
    BitSet missing = columnsFor(leftAfter(List.of(route)));
    missing.andNot(EntryDecoder.readableColumns(use.table(), route.index()));
    return missing.isEmpty() && readsEntries(List.of(route));
  }

  /** For how many of a secondary index's entries on the route a row is fetched, from 0 to 1. */
  double fetchedShare(Route route) {
    if (isCoveredBy(route)) {
      return 0;
    }
    List<Route> routes = List.of(route);
    int parts = readsEntries(routes) ? sharedParts(route.index(), leftAfter(routes)) : 0;
    return parts == 0
        ? 1
        : Math.min(
            1,
            optimizer.estimator.runs(use, route.matches(), parts, route.entries())
                / Math.max(1, route.entries()));
  }

  /**
   * @param rivals how many of the table's indexes the conditions restrict
   */
  Planned make(List<Route> routes, Estimate estimate, boolean single, int rivals) {
    List<Bound> left = leftAfter(routes);
    ScanPlan.Reading usual = reading(routes, goal.conditions());
    ScanPlan plan =
        new ScanPlan(
            use,
            ShortLists.map(routes, Route::path),
            usual,
            left.size() == goal.conditions().size() ? usual : reading(routes, left),
            isGuarded() ? guarding(routes) : null);
    PlanNode node =
        new PlanNode(
            (execution, inputs) -> new TableScan(execution, plan),
            List.of(),
            estimate,
            describe(routes, plan.exact().row() == null, rivals));
    return new Planned(
        node,
        use.locking() == null ? List.of() : List.of(plan),
        routes.size() == 1 ? plan : null,
        true,
        single);
  }

  private boolean isGuarded() {
    TableUse.Locking locking = use.locking();
    return locking != null && locking.policy() != WaitPolicy.SKIP && optimizer.rules.guards();
  }

  /** A lock needs the row's key, and so does telling whether the row has been met before. */
  private boolean keepsKey(List<Route> routes) {
    return use.locking() != null
        || routes.size() > 1
        || routes.get(0).index().definition().isMultiValued();
  }

  private boolean readsEntries(List<Route> routes) {
    return !keepsKey(routes)
        && !routes.get(0).index().definition().isPrimary()
        && optimizer.allows(OptimizerRule.INDEX_ONLY);
  }

  /**
   * The conditions that must still be tested if the keys are exact. A row that is read again under
   * its lock needs all.
   */
  private List<Bound> leftAfter(List<Route> routes) {
    List<IndexMatch> matches = routes.get(0).matches();
    if (keepsKey(routes) || matches.size() > 1 || !optimizer.allows(OptimizerRule.INDEX_ONLY)) {
      return goal.conditions();
    }
    List<Bound> settled = matches.get(0).settledConditions(use);
    return ShortLists.filter(goal.conditions(), condition -> !settled.contains(condition));
  }

  private BitSet columnsFor(List<Bound> conditions) {
    BitSet columns = use.columnsIn(Bound.slotsOf(conditions));
    columns.or(neededColumns);
    return columns;
  }

  private ScanPlan.Reading reading(List<Route> routes, List<Bound> unordered) {
    List<Bound> conditions = Steps.cheapestFirst(unordered);
    Table table = use.table();
    BitSet columns = columnsFor(conditions);
    if (!readsEntries(routes)) {
      return new ScanPlan.Reading(
          null,
          List.of(),
          table.decoder(keepsKey(routes) ? withPartsOf(routes, columns) : columns),
          Bound.exprs(conditions),
          keepsKey(routes),
          null);
    }
    Index index = routes.get(0).index();
    BitSet unreadable = (BitSet) columns.clone();
    unreadable.andNot(EntryDecoder.readableColumns(table, index));
    if (unreadable.isEmpty()) {
      return new ScanPlan.Reading(
          new EntryDecoder(table, index, columns),
          Bound.exprs(conditions),
          null,
          List.of(),
          false,
          null);
    }
    int parts = sharedParts(index, conditions);
    if (parts > 0) {
      columns.andNot(unreadable);
      return new ScanPlan.Reading(
          new EntryDecoder(table, index, columns),
          Bound.exprs(conditions),
          table.decoder(unreadable),
          List.of(),
          false,
          new ScanPlan.Sharing(
              parts, unreadable.stream().map(column -> use.firstSlot() + column).toArray()));
    }
    Predicate<Bound> isOnEntry =
        condition -> condition.isPure() && !use.columnsIn(condition.slots()).intersects(unreadable);
    List<Bound> early = ShortLists.filter(conditions, isOnEntry);
    return new ScanPlan.Reading(
        early.isEmpty()
            ? null
            : new EntryDecoder(table, index, use.columnsIn(Bound.slotsOf(early))),
        Bound.exprs(early),
        table.decoder(columns),
        Bound.exprs(ShortLists.filter(conditions, isOnEntry.negate())),
        false,
        null);
  }

  /**
   * If all that the index cannot give is text by which the rows are grouped, and that is in its
   * first parts: how many those are. Otherwise 0.
   */
  private int sharedParts(Index index, List<Bound> conditions) {
    if (goal.order().anyEqual().isEmpty()) {
      return 0;
    }
    BitSet missing = columnsFor(conditions);

    missing.andNot(EntryDecoder.readableColumns(use.table(), index));
    BitSet shareable = use.columnsIn(goal.order().anyEqual());
    shareable.andNot(use.columnsIn(Bound.slotsOf(conditions)));
    // No group may take its values from a row of another.
    shareable.or(EntryDecoder.readableColumns(use.table(), index));
    goal.order().items().forEach(item -> missing.or(use.columnsIn(item.value().slots())));
    int parts = 0;
    for (; !missing.isEmpty() && parts < index.skippableParts(); parts++) {
      IndexDefinition.Part part = index.keyParts().get(parts);
      if (part.prefixLength() == 0 && shareable.get(part.column())) {
        missing.clear(part.column());
      }
    }
    return missing.isEmpty() ? parts : 0;
  }

  /** Adds the columns from which a row's place in a secondary index is worked out. */
  private static BitSet withPartsOf(List<Route> routes, BitSet columns) {
    for (Route route : routes) {
      route.index().definition().parts().forEach(part -> columns.set(part.column()));
    }
    return columns;
  }

  private ScanPlan.Guarding guarding(List<Route> routes) {
    Goal.GuardScope scope = goal.guard();
    List<Bound> pure = ShortLists.filter(guarded, Bound::isPure);
    List<Bound> outer = ShortLists.filter(pure, condition -> !condition.readsOnly(own));
    List<Bound> keys =
        ShortLists.filter(outer, condition -> Equalities.sidesOf(condition, own) != null);
    List<Bound> correlated = ShortLists.filter(outer, condition -> !keys.contains(condition));
    BitSet outerSlots = Bound.slotsOf(correlated);
    outerSlots.andNot(own);
    BitSet decisive = Bound.slotsOf(guarded);
    decisive.or(scope.decisive());
    decisive.or(Bound.slotsOf(scope.order()));
    return new ScanPlan.Guarding(
        use.table().decoder(withPartsOf(routes, use.columnsIn(decisive))),
        Bound.exprs(ShortLists.filter(pure, condition -> condition.readsOnly(own))),
        Equalities.keyOf(keys, own),
        Bound.exprs(correlated),
        outerSlots.stream().toArray(),
        use.columnsIn(decisive),
        scope.losses(),
        hashed,
        Bound.heapBytesOf(pure) + Bound.heapBytesOf(scope.order()));
  }

  private PlanNode.Description describe(List<Route> routes, boolean covering, int rivals) {
    Route first = routes.get(0);
    AccessPath.Leaps leaps = first.path().leaps();
    List<Bound> keyed = routes.stream().flatMap(Route::sources).distinct().toList();
    List<Bound> tested =
        ShortLists.filter(goal.conditions(), condition -> !keyed.contains(condition));
    String type = typeOf(routes);
    String index =
        type.equals("ALL")
            ? null
            : routes.stream()
                .map(route -> route.index().definition().name())
                .collect(Collectors.joining(","));
    String how =
        switch (type) {
          case "ALL" -> "Table scan";
          case "index" -> "Index scan";
          case "index_merge" -> "Index union";
          case "range" ->
              leaps == null
                  ? "Index range scan"
                  : leaps.onlyFirst()
                      ? "Index scan of each group's first row"
                      : leaps.mergedFrom() > 0 ? "Merge of index ranges" : "Index skip scan";
          default -> "Index lookup";
        };
    String start =
        how
            + " on "
            + use.alias()
            + (index == null ? "" : " using " + index)
            + (first.path().direction() == Direction.DESCENDING ? " (reverse)" : "")
            + (covering ? " alone" : "");
    String remark =
        leaps != null
            ? "Using index for " + (leaps.onlyFirst() ? "group-by" : "skip scan")
            : covering ? "Using index" : "";
    boolean obvious =
        routes.size() == 1
            && leaps == null
            && first.isRestricted()
            && (rivals == 1 || tested.isEmpty());
    return new PlanNode.Description(
        names ->
            start
                + (keyed.isEmpty() ? "" : ": " + names.conditions(keyed))
                + (tested.isEmpty() ? "" : ", where " + names.conditions(tested)),
        remark,
        new PlanNode.Access(
            use.alias(),
            type,
            index,
            keyed,
            tested,
            routes.stream().mapToDouble(Route::entries).sum(),
            rivals > 0 || !goal.order().isAny(),
            obvious));
  }

  /** MySQL's word for this kind of access. */
  private String typeOf(List<Route> routes) {
    Route route = routes.get(0);
    if (routes.size() > 1) {
      return "index_merge";
    }
    if (route.path().leaps() != null
        || ShortLists.any(route.matches(), match -> !match.limits().isEmpty())) {
      return "range";
    }
    if (!route.isRestricted()) {
      return goal.order().isAny() && route.index().definition().isPrimary() ? "ALL" : "index";
    }
    return ShortLists.all(route.matches(), IndexMatch::isUnique) ? "const" : "ref";
  }
}
