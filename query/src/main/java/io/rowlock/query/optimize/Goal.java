package io.rowlock.query.optimize;

import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.OrderItem;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a part of a plan is asked for by the part above it.
 *
 * @param needed the slots that will be read of its rows
 * @param conditions which all its rows must meet. They may read outer rows
 */
record Goal(BitSet needed, List<Bound> conditions, Order order, Demand demand, GuardScope guard) {
  /**
   * The order in which the rows must come without a sort.
   *
   * @param groupsOnly whether it is enough that rows with equal values come together
   * @param anyEqual the slots in which a value that compares as equal will do for a row's own
   */
  record Order(List<OrderItem> items, boolean groupsOnly, BitSet anyEqual) {

    static final Order ANY = new Order(List.of(), false);

    Order(List<OrderItem> items, boolean groupsOnly) {
      this(items, groupsOnly, new BitSet(0));
    }

    boolean isAny() {
      return items.isEmpty();
    }

    Order with(List<OrderItem> others) {
      return new Order(others, groupsOnly);
    }
  }

  /**
   * How much will be read.
   *
   * @param rows about how many at each opening. It is a guess, and never a limit
   * @param repeated whether it may be opened more than once, whatever the guess at its openings
   */
  record Demand(double rows, double openings, boolean repeated) {
    static final Demand ONCE = new Demand(Double.POSITIVE_INFINITY, 1, false);

    boolean isLimited() {
      return Double.isFinite(rows);
    }
  }

  /**
   * What the guards of its scans must know of the block around them.
   *
   * @param order what the block's rows are sorted by
   * @param decisive the slots that the block's conditions read
   * @param losses whether a row that stops matching can bring other rows into the result
   */
  record GuardScope(List<Bound> order, BitSet decisive, boolean losses) {
    static final GuardScope NONE = new GuardScope(List.of(), new BitSet(), false);
  }

  static Goal of(BitSet needed, Demand demand) {
    return new Goal(needed, List.of(), Order.ANY, demand, GuardScope.NONE);
  }

  /** The same, where these are read too. */
  Goal reading(List<Bound> values) {
    return values.isEmpty() ? this : reading(Bound.slotsOf(values));
  }

  /** Takes over the set. */
  Goal reading(BitSet slots) {
    slots.or(needed);
    return needing(slots);
  }

  Goal needing(BitSet slots) {
    return new Goal(slots, conditions, order, demand, guard);
  }

  Goal where(List<Bound> others) {
    return new Goal(needed, others, order, demand, guard);
  }

  Goal in(Order other) {
    return new Goal(needed, conditions, other, demand, guard);
  }

  Goal within(GuardScope scope) {
    return new Goal(needed, conditions, order, demand, scope);
  }

  Goal with(Demand other) {
    return new Goal(needed, conditions, order, other, guard);
  }

  Goal wanting(double rows) {
    return with(new Demand(rows, demand.openings, demand.repeated));
  }

  /** All rows, in any order. */
  Goal whole() {
    return in(Order.ANY).wanting(Double.POSITIVE_INFINITY);
  }

  /** The plan that costs less in all. Null only if both are. */
  @Nullable Planned cheaper(@Nullable Planned one, @Nullable Planned other) {
    return one == null || (other != null && costOf(other) < costOf(one)) ? other : one;
  }

  double costOf(Planned plan) {
    return plan.estimate().total(demand.openings);
  }
}
