package io.rowlock.query.plan;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.lock.WaitPolicy;
import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.query.exec.AccessPath;
import io.rowlock.query.exec.Execution;
import io.rowlock.query.exec.Filter;
import io.rowlock.query.exec.HashLookup;
import io.rowlock.query.exec.Materialization;
import io.rowlock.query.exec.NestedLoopJoin;
import io.rowlock.query.exec.RowLimit;
import io.rowlock.query.exec.RowSource;
import io.rowlock.query.exec.TableScan;
import io.rowlock.query.exec.TableUse;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns a join tree into scans and nested loops. Inner joins are ordered greedily, the table that
 * is cheapest to read next going next, and each condition is tested as soon as its rows are there.
 */
final class JoinPlanner {
  /** A guess at the rows of a derived table, and at those that one hash lookup gives. */
  private static final double COMPUTED_ROWS = 100;

  private static final double HASHED_ROWS = 10;

  private final Planning planning;
  private final Execution execution;
  private final BitSet decisive;
  private final List<OrderItem> order;
  private final RowLimit rowLimit;

  /** The slots of the block that no scan so far fills. */
  private final BitSet unfilled;

  private final List<TableScan> scans = new ArrayList<>(2);
  private boolean atStart = true;
  private @Nullable TableScan leader;
  private boolean inOrder;

  /**
   * @param order what the first table may give without a sort
   */
  JoinPlanner(Planning planning, JoinTree tree, List<OrderItem> order, RowLimit rowLimit) {
    this.planning = planning;
    this.execution = planning.execution;
    this.order = order;
    this.rowLimit = rowLimit;
    this.unfilled = (BitSet) tree.slots().clone();
    this.decisive = Bound.slotsOf(tree.allConditions());
    decisive.or(Bound.slotsOf(OrderItem.valuesOf(order)));
  }

  List<TableScan> scans() {
    return scans;
  }

  /** The outermost scan, if the rows are in the order wanted or that order depends on it alone. */
  @Nullable TableScan leader() {
    return leader;
  }

  boolean isInOrder() {
    return inOrder || order.isEmpty();
  }

  /**
   * @param pending the conditions not yet tested; those that this tree can test are taken out
   */
  RowSource plan(JoinTree tree, List<Bound> pending, boolean padded) {
    if (tree instanceof JoinTree.Inner inner) {
      return inner(JoinTree.Inner.of(inner.members(), inner.conditions()), pending, padded);
    }
    if (tree instanceof JoinTree.Outer outer) {
      RowSource kept = plan(outer.kept(), pending, padded);
      RowSource partners = plan(outer.padded(), new ArrayList<>(outer.conditions()), true);
      RowSource join =
          new NestedLoopJoin(execution, kept, partners, outer.padded().slots().stream().toArray());
      return Filter.of(execution, join, Bound.exprs(take(pending)));
    }
    boolean first = atStart;
    atStart = false;
    unfilled.andNot(tree.slots());
    List<Bound> conditions = take(pending);
    return tree instanceof JoinTree.Stored table
        ? stored(table, conditions, first, padded)
        : computed((JoinTree.Computed) tree, conditions, first);
  }

  private RowSource inner(JoinTree.Inner join, List<Bound> pending, boolean padded) {
    pending.addAll(0, join.conditions());
    List<JoinTree> rest = new ArrayList<>(join.members());
    RowSource rows = null;
    while (!rest.isEmpty()) {
      JoinTree member = rest.remove(rest.size() == 1 ? 0 : cheapest(rest, pending));
      RowSource next = plan(member, pending, padded);
      rows = rows == null ? next : new NestedLoopJoin(execution, rows, next, null);
    }
    return requireNonNull(rows);
  }

  private int cheapest(List<JoinTree> members, List<Bound> pending) {
    execution.checkpoint((long) members.size() * (1 + pending.size() / 8));
    double[] rows = members.stream().mapToDouble(member -> guessRows(member, pending)).toArray();
    return IntStream.range(0, rows.length)
        .boxed()
        .min(Comparator.comparingDouble(i -> rows[i]))
        .orElseThrow();
  }

  /** How many rows it would give for each row before it, if it came next. */
  private double guessRows(JoinTree tree, List<Bound> pending) {
    JoinTree leaf = tree.leaves().get(0);
    BitSet missing = (BitSet) unfilled.clone();
    missing.andNot(leaf.slots());
    List<Bound> conditions = ShortLists.filter(pending, condition -> !condition.reads(missing));
    double rows = COMPUTED_ROWS;
    if (leaf instanceof JoinTree.Stored table) {
      boolean leads = atStart && rowLimit.isLimited() && !order.isEmpty() && !orderReads(missing);
      PathChooser.Choice choice =
          new PathChooser(planning, table, conditions).choose(leads ? order : List.of(), leads);
      rows = (1 + planning.rowCount(table.use().table().tree())) * choice.share();
      if (leads && choice.inOrder()) {
        rows = Math.min(rows, (double) rowLimit.end());
      }
    } else if (((JoinTree.Computed) leaf).rows() instanceof SystemScan system
        && system.namesGivenBy(conditions) > 0) {
      return 1.0 / (1 + system.namesGivenBy(conditions));
    } else if (atStart) {
      return 1; // It has no index, so it is best read once, with the other tables looked up.
    }
    return atStart || equalities(leaf, conditions).isEmpty() ? rows : Math.min(rows, HASHED_ROWS);
  }

  /** A table cannot give an order that depends on those joined after it. */
  private boolean orderReads(BitSet later) {
    return ShortLists.any(order, item -> item.value().reads(later));
  }

  /** Takes out the conditions whose slots are filled. */
  private List<Bound> take(List<Bound> pending) {
    List<Bound> ready = new ArrayList<>(pending.size());
    pending.removeIf(condition -> !condition.reads(unfilled) && ready.add(condition));
    return ready;
  }

  private RowSource stored(
      JoinTree.Stored table, List<Bound> conditions, boolean first, boolean padded) {
    boolean leads = first && !orderReads(unfilled);
    PathChooser.Choice choice =
        new PathChooser(planning, table, conditions)
            .choose(leads ? order : List.of(), leads && rowLimit.isLimited());
    List<HashLookup.Equality> equalities = first ? List.of() : equalities(table, conditions);
    if (!equalities.isEmpty()) {
      BitSet own = table.slots();
      Predicate<Bound> isLocal = condition -> condition.readsOnly(own) && !condition.isVolatile();
      List<Bound> local = ShortLists.filter(conditions, isLocal);
      PathChooser.Choice alone = new PathChooser(planning, table, local).choose(List.of(), false);
      if (alone.cost() <= choice.cost()) {
        RowSource hashed =
            new HashLookup(
                execution,
                scan(table, alone.path(), local, padded),
                equalities,
                planning.carried(own));
        return Filter.of(
            execution, hashed, Bound.exprs(ShortLists.filter(conditions, isLocal.negate())));
      }
    }
    TableScan scan = scan(table, choice.path(), conditions, padded);
    if (first) {
      inOrder = leads && choice.inOrder();
      BitSet own = table.slots();
      boolean decidesOrder =
          ShortLists.all(
              order,
              item ->
                  item.value().stability() == Bound.Stability.PURE && item.value().readsOnly(own));
      leader = inOrder || decidesOrder ? scan : null;
    }
    return scan;
  }

  private RowSource computed(JoinTree.Computed table, List<Bound> conditions, boolean first) {
    RowSource rows = table.rows();
    boolean standsAlone = table.standsAlone();
    if (rows instanceof SystemScan system) {
      system.narrow(conditions);
      standsAlone = !system.isLookup();
    }
    if (!first && standsAlone) {
      int[] slots = table.slots().stream().toArray();
      List<HashLookup.Equality> equalities = equalities(table, conditions);
      rows = new Materialization(execution, rows, slots);
      rows = equalities.isEmpty() ? rows : new HashLookup(execution, rows, equalities, slots);
    }
    return Filter.of(execution, rows, Bound.exprs(conditions));
  }

  private TableScan scan(
      JoinTree.Stored table, AccessPath path, List<Bound> conditions, boolean padded) {
    TableUse use = table.use();
    TableUse.Locking locking = planning.lockingOf(use);
    BitSet columns = use.columnsIn(planning.readAmong(table.slots()));
    IndexDefinition index = path.index().definition();
    if (!index.isPrimary() && (locking != null || index.isMultiValued())) {
      index.parts().forEach(part -> columns.set(part.column()));
    }
    TableScan.Guarding guarding = null;
    if (locking != null
        && locking.policy() != WaitPolicy.SKIP
        && planning.context.rules().guards()) {
      List<Bound> pure =
          ShortLists.filter(conditions, condition -> condition.stability() == Bound.Stability.PURE);

      guarding =
          new TableScan.Guarding(
              Bound.exprs(pure),
              use.columnsIn(decisive),
              padded || rowLimit.offset() > 0,
              Bound.heapBytesOf(pure) + Bound.heapBytesOf(OrderItem.valuesOf(order)));
    }
    TableScan scan =
        new TableScan(execution, use, path, columns, Bound.exprs(conditions), guarding);
    scans.add(scan);
    planning.scansAll |= path.isFullScan();
    return scan;
  }

  /** The conditions that equate something of this table with something of the rows before it. */
  private static List<HashLookup.Equality> equalities(JoinTree table, List<Bound> conditions) {
    BitSet own = table.slots();
    List<HashLookup.Equality> found = new ArrayList<>();
    for (Bound condition : conditions) {
      for (int side = 0;
          side < 2 && condition.operator().equals("=") && !condition.isVolatile();
          side++) {
        Bound inner = condition.operands().get(side);
        Bound outer = condition.operands().get(1 - side);
        if (inner.reads(own)
            && inner.readsOnly(own)
            && !outer.reads(own)
            && !outer.slots().isEmpty()) {
          found.add(new HashLookup.Equality(inner.expr(), outer.expr()));
        }
      }
    }
    return found;
  }
}
