package io.rowlock.query.optimize;

import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.Logical;
import io.rowlock.query.plan.OrderItem;
import io.rowlock.query.plan.ShortLists;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.function.Functions;
import io.rowlock.sql.value.TypeKind;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites an expression over a projection's slots as one over its input, so that it can go below
 * it.
 */
final class Substitution {
  private final Logical.Project project;
  private final BitSet slots;
  private final boolean hasVolatile;

  /** The same expression gives the same object, by which estimates are remembered. */
  private final Map<Bound, Optional<Bound>> known = new HashMap<>(2);

  Substitution(Logical.Project project) {
    this.project = project;
    slots = project.slots();
    hasVolatile = ShortLists.any(project.values(), Bound::isVolatile);
  }

  /** Null if it might mean something else there. */
  @Nullable Bound of(Bound value) {
    return hasVolatile || value.isVolatile()
        ? null
        : known.computeIfAbsent(value, this::tryRewrite).orElse(null);
  }

  /** Null if some item cannot be had there. */
  @Nullable List<OrderItem> ofOrder(List<OrderItem> order) {
    List<OrderItem> items = new ArrayList<>(order.size());
    for (OrderItem item : order) {
      int slot = item.value().slot();
      Bound value =
          slot >= 0 && slots.get(slot) && !hasVolatile
              ? project.values().get(slot - project.firstSlot())
              : of(item.value());
      if (value == null) {
        return null;
      }
      items.add(item.of(value));
    }
    return items;
  }

  private Optional<Bound> tryRewrite(Bound value) {
    try {
      return Optional.ofNullable(rewrite(value));
    } catch (QueryException doesNotMix) {
      return Optional.empty();
    }
  }

  private @Nullable Bound rewrite(Bound value) {
    if (!value.reads(slots)) {
      return value;
    }
    if (value.slot() >= 0) {
      Bound source = project.values().get(value.slot() - project.firstSlot());
      return canStandFor(source, value) ? source : null;
    }
    List<Bound> operands = new ArrayList<>(value.operands().size());
    for (Bound operand : value.operands()) {
      Bound inside = rewrite(operand);
      if (inside == null) {
        return null;
      }
      operands.add(inside);
    }
    if (value.operator().equals(Bound.CAST)) {
      return Bound.call(
          Functions.cast(operands.get(0).expr(), value.type()),
          Bound.CAST,
          operands,
          Bound.Stability.PURE);
    }
    return Functions.isDeterministic(value.operator())
        ? Bound.apply(value.operator(), operands)
        : null;
  }

  /**
   * A computed number may have more digits than its slot, a condition is no number to JSON, and a
   * literal gives way to another collation where a column does not.
   */
  private static boolean canStandFor(Bound source, Bound slot) {
    TypeKind kind = source.type().kind();
    boolean keepsMeaning =
        source.slot() >= 0
            || (kind.isInteger() && kind != TypeKind.BOOLEAN)
            || kind.isText()
            || kind.isTemporal()
            || kind == TypeKind.JSON;
    return source.isPure()
        && keepsMeaning
        && (!kind.isText() || source.expr().coercibility() == slot.expr().coercibility());
  }
}
