package io.rowlock.query.plan;

import io.rowlock.engine.row.Direction;
import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.query.exec.AccessPath;
import io.rowlock.query.exec.Execution;
import io.rowlock.query.exec.KeyValues;
import io.rowlock.query.table.Index;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the index through which a table is read.
 *
 * <p>There are no statistics, so a plan does not change as a table fills or drains. The shares of
 * rows that conditions keep are fixed guesses.
 */
final class PathChooser {
  private static final double FIRST_EQUALITY_KEEPS = 0.001;
  private static final double LATER_EQUALITY_KEEPS = 0.1;
  private static final double LIMIT_KEEPS = 0.3;
  private static final double UNIQUE_KEEPS = 1e-9;

  /** So many rows are quicker to sort than an index in the right order is to search. */
  private static final int FEW_ENTRIES = 200;

  /**
   * A way to read the table.
   *
   * @param share the guessed share of its rows that it reads
   * @param inOrder whether it gives them in the order wanted
   */
  record Choice(AccessPath path, double share, boolean inOrder) {
    /** A secondary index costs a lookup for each row. */
    double cost() {
      return path.index().definition().isPrimary() ? share : 1.5 * share;
    }

    boolean isRestricted() {
      return !path.equalities().isEmpty() || !path.limits().isEmpty();
    }
  }

  private final Execution execution;
  private final Assumptions assumptions;
  private final JoinTree.Stored table;
  private final List<Bound> conditions;
  private final Restrictions restrictions;

  PathChooser(Planning planning, JoinTree.Stored table, List<Bound> conditions) {
    this.execution = planning.execution;
    this.assumptions = planning.assumptions;
    this.table = table;
    this.conditions = conditions;
    this.restrictions = new Restrictions(planning, table, conditions);
  }

  /**
   * @param limited whether only the first rows in that order will be read
   */
  Choice choose(List<OrderItem> wanted, boolean limited) {
    List<OrderItem> order =
        wanted.isEmpty()
            ? wanted
            : ShortLists.filter(wanted, item -> !restrictions.fixes(item.value()));
    Choice narrowest = new Choice(AccessPath.fullScan(table.use().table()), 1, order.isEmpty());
    Choice ordered = null;
    for (Index index : table.indexes()) {
      Choice choice = through(index, order);
      if (choice == null) {
        continue;
      }
      if (choice.cost() < narrowest.cost()
          || (choice.cost() == narrowest.cost() && choice.inOrder && !narrowest.inOrder)) {
        narrowest = choice;
      }
      if (choice.inOrder && (ordered == null || choice.cost() < ordered.cost())) {
        ordered = choice;
      }
    }
    return ordered != null && limited && !narrowest.inOrder && !isShort(narrowest)
        ? ordered
        : narrowest;
  }

  /** Whether sorting all that the path reads is cheap. Where it can, this looks. */
  private boolean isShort(Choice choice) {
    if (!choice.isRestricted()) {
      return false;
    }
    BitSet own = table.slots();
    boolean canLook =
        execution.isRunning()
            && ShortLists.all(
                conditions,
                condition ->
                    condition.stability() == Bound.Stability.PURE && condition.readsOnly(own));
    return !canLook
        || !assumptions.ask(() -> choice.path.exceeds(FEW_ENTRIES, execution, table.use().table()));
  }

  private @Nullable Choice through(Index index, List<OrderItem> order) {
    List<IndexDefinition.Part> parts = index.definition().parts();
    List<Restrictions.Equality> equalities = new ArrayList<>(parts.size());
    double share = 1;
    double combinations = 1;
    while (equalities.size() < parts.size()) {
      Restrictions.Equality equality = restrictions.equalityOn(index, equalities.size());
      if (equality == null) {
        break;
      }
      share *= equalities.isEmpty() ? FIRST_EQUALITY_KEEPS : LATER_EQUALITY_KEEPS;
      combinations *= equality.count();
      equalities.add(equality);
    }
    if (ShortLists.any(
        parts.subList(equalities.size(), parts.size()), part -> part.elementType() != null)) {
      return null;
    }
    boolean complete = equalities.size() == parts.size();
    boolean unique =
        complete
            && index.definition().unique()
            && !ShortLists.any(equalities, equality -> equality.values() == KeyValues.NULL_ONLY);
    List<AccessPath.KeyBound> limits =
        complete ? List.of() : restrictions.limitsOn(index, equalities.size());
    share =
        (unique ? UNIQUE_KEEPS : share)
            * combinations
            * Math.pow(
                LIMIT_KEEPS,
                Math.min(2, limits.stream().mapToInt(AccessPath.KeyBound::ends).sum()));
    if (!equalities.isEmpty()) {
      share = Math.min(share, LIMIT_KEEPS);
    }
    boolean anyOrder =
        order.isEmpty()
            || (unique
                && !index.definition().isMultiValued()
                && ShortLists.all(equalities, Restrictions.Equality::isFixed));
    Direction direction = anyOrder ? Direction.ASCENDING : directionFor(index, equalities, order);
    AccessPath path =
        new AccessPath(
            index,
            ShortLists.map(equalities, Restrictions.Equality::values),
            limits,
            restrictions.looseParts(index, equalities.size() + Math.min(1, limits.size())),
            direction == null ? Direction.ASCENDING : direction,
            direction != null && !order.isEmpty());
    return new Choice(path, share, direction != null);
  }

  /** The direction in which the index gives the order, or null if it does in neither. */
  private @Nullable Direction directionFor(
      Index index, List<Restrictions.Equality> equalities, List<OrderItem> order) {
    if (index.definition().isMultiValued()) {
      return null;
    }
    // Entries that are equal in their own parts are in the order of the primary key.
    List<IndexDefinition.Part> parts = new ArrayList<>(index.definition().parts());
    parts.addAll(table.use().table().definition().primaryKey().parts());
    Set<Integer> settled = new HashSet<>();
    Direction direction = null;
    int next = 0;
    for (int i = 0; i < parts.size() && next < order.size(); i++) {
      IndexDefinition.Part part = parts.get(i);
      OrderItem item = order.get(next);
      boolean whole = part.prefixLength() == 0;
      boolean isItem =
          whole
              && restrictions.matcher().match(item.value(), part.column())
                  == ColumnMatcher.Match.EXACT;
      if (settled.contains(part.column())
          || (i < equalities.size()
              ? equalities.get(i).isFixed()
              : restrictions.fixes(part.column()))) {
        next += isItem ? 1 : 0;
      } else if (isItem
          && (item.nullsFirst() != item.descending() || !item.value().expr().nullable())) {
        Direction needed =
            item.descending() == part.descending() ? Direction.ASCENDING : Direction.DESCENDING;
        if (direction != null && direction != needed) {
          return null;
        }
        direction = needed;
        next++;
      } else {
        return null;
      }
      if (whole) {
        settled.add(part.column());
      }
    }
    // If the parts ran out first, the primary key has told all rows apart.
    return direction == null ? Direction.ASCENDING : direction;
  }
}
