package io.rowlock.query.optimize;

import io.rowlock.engine.row.Direction;
import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.query.exec.TableUse;
import io.rowlock.query.plan.OrderItem;
import io.rowlock.query.plan.ShortLists;
import io.rowlock.query.table.Index;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Says whether an index gives a table's rows in an order. */
record IndexOrder(TableUse use, IndexMatcher matcher, Goal.Order order) {
  /** Leaves out the items that the conditions give one value. */
  static IndexOrder of(TableUse use, IndexMatcher matcher, Goal.Order wanted) {
    BitSet own = use.slots();
    return new IndexOrder(
        use,
        matcher,
        wanted.with(
            ShortLists.filter(
                wanted.items(),
                item -> item.value().reads(own) && !matcher.terms.fixes(item.value()))));
  }

  /**
   * The direction in which to read it, or null if neither will do.
   *
   * @param match one that holds for all rows
   * @param mergedFrom the part by which runs of the parts before it are merged, or 0
   */
  @Nullable Direction through(IndexMatch match, int mergedFrom) {
    Index index = match.box().index();
    if (order.isAny() || index.definition().isMultiValued()) {
      return order.isAny() ? Direction.ASCENDING : null;
    }
    List<IndexDefinition.Part> parts = new ArrayList<>(index.keyParts());
    if (mergedFrom == 0 && index.definition().unique()) {
      // Entries that are equal in their own parts have a NULL, and are in the order of the primary
      // key.
      parts.addAll(use.table().definition().primaryKey().parts());
    }
    List<OrderItem> left = new ArrayList<>(order.items());
    Set<Integer> settled = new HashSet<>();
    Direction direction = null;
    for (int i = mergedFrom; i < parts.size() && !left.isEmpty(); i++) {
      IndexDefinition.Part part = parts.get(i);
      int place = placeOf(part, left);
      if (!settled.contains(part.column()) && !isFixed(match, i, part)) {
        OrderItem item = place < 0 ? null : left.get(place);
        if (item == null
            || !(order.groupsOnly()
                || item.nullsFirst() != item.descending()
                || !item.value().expr().nullable())) {
          return null;
        }
        Direction needed =
            order.groupsOnly() || item.descending() == part.descending()
                ? Direction.ASCENDING
                : Direction.DESCENDING;
        if (direction != null && direction != needed) {
          return null;
        }
        direction = needed;
      }
      if (place >= 0) {
        left.remove(place);
      }
      if (part.prefixLength() == 0) {
        settled.add(part.column());
      }
    }
    // If the parts ran out first, the primary key has told all rows apart, but not those of
    // different runs.
    return mergedFrom > 0 && !left.isEmpty()
        ? null
        : Objects.requireNonNullElse(direction, Direction.ASCENDING);
  }

  boolean isFixed(IndexMatch match, int number, IndexDefinition.Part part) {
    return number < match.equalities().size()
        ? matcher.terms.isFixing(match.equalities().get(number), match.box().index().type(number))
        : matcher.terms.fixes(use.firstSlot() + part.column());
  }

  /** Which of the items that may come next is the part; -1 if none is. */
  private int placeOf(IndexDefinition.Part part, List<OrderItem> left) {
    for (int i = 0; i < (order.groupsOnly() ? left.size() : 1) && part.prefixLength() == 0; i++) {
      if (matcher.columns.match(left.get(i).value(), part.column()) == ColumnMatcher.Match.EXACT) {
        return i;
      }
    }
    return -1;
  }
}
