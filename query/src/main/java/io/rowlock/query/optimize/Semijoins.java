package io.rowlock.query.optimize;

import io.rowlock.query.exec.JoinKind;
import io.rowlock.query.exec.RowLimit;
import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.Logical;
import io.rowlock.query.plan.ShortLists;
import io.rowlock.query.plan.SubqueryTest;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Makes members of a join from EXISTS, IN and their negations. */
final class Semijoins {
  private Semijoins() {}

  /** None if it must stay an expression. */
  static List<Logical.Member> of(Optimizer optimizer, SubqueryTest test) {
    Logical.Derived query = test.subquery().query();
    List<Bound> comparisons = test.comparisons();
    // EXISTS reads one row of a subquery that has effects or locks, and a join might read all.
    boolean once = query.repeatable() || (query.reads().isEmpty() && !comparisons.isEmpty());
    if (!once
        || ShortLists.any(comparisons, Bound::isVolatile)
        || (comparisons.isEmpty() && query.reads().isEmpty())) {
      return List.of();
    }
    if (!test.negated()) {
      return List.of(member(optimizer, query, JoinKind.SEMI, comparisons));
    }
    if (!ShortLists.any(comparisons, comparison -> comparison.expr().nullable())) {
      return List.of(member(optimizer, query, JoinKind.ANTI, comparisons));
    }
    Bound only = comparisons.get(0);
    if (comparisons.size() > 1
        || !only.operator().equals("=")
        || !query.repeatable()
        || !Equalities.compareAlike(only.operands().get(0).type(), only.operands().get(1).type())) {
      return List.of();
    }
    // NOT IN is unknown if the subquery has a NULL, or if the value is NULL and the subquery has
    // any row.
    List<Logical.Member> members =
        new ArrayList<>(List.of(member(optimizer, query, JoinKind.ANTI, comparisons)));
    for (Bound operand : only.operands()) {
      if (operand.expr().nullable()) {
        members.add(
            member(optimizer, query, JoinKind.ANTI, List.of(Bound.apply("is null", operand))));
      }
    }
    return members;
  }

  /**
   * The other way to plan a semijoin: its distinct values come first, and the rest are joined to
   * those. Null unless all that ties it to the others is equalities.
   */
  static Logical.@Nullable Aggregate asDriver(Logical.Member member) {
    BitSet own = member.input().slots();
    List<Bound> keys = new ArrayList<>();
    for (Bound condition : member.on()) {
      List<Bound> sides = Equalities.sidesOf(condition, own);
      if (sides == null || !Equalities.compareAlike(sides.get(0).type(), sides.get(1).type())) {
        return null;
      }
      keys.add(sides.get(0));
    }
    return member.kind() == JoinKind.SEMI && !keys.isEmpty()
        ? new Logical.Aggregate(member.input(), keys, List.of())
        : null;
  }

  /**
   * A subquery that is only a FROM and a WHERE brings its tables into the join. They are then
   * locked with the join's rows, and so only where they have a part in its result.
   */
  private static Logical.Member member(
      Optimizer optimizer, Logical.Derived query, JoinKind kind, List<Bound> comparisons) {
    Logical rows = query.query().input();
    rows =
        rows instanceof Logical.Lock lock && lock.rows().equals(RowLimit.ALL) ? lock.input() : rows;
    rows = rows instanceof Logical.Sort sort ? sort.input() : rows;
    List<Bound> on = new ArrayList<>();
    comparisons.stream()
        .map(optimizer.substitutionOf(query.query())::of)
        .filter(Objects::nonNull)
        .forEach(on::add);
    if (!query.repeatable()
        || !(rows instanceof Logical.Join join)
        || on.size() < comparisons.size()) {
      return new Logical.Member(query, kind, comparisons);
    }
    BitSet own = join.slots();
    Predicate<Bound> staysInside =
        condition -> condition.readsOnly(own) || condition.test() != null;
    on.addAll(ShortLists.filter(join.conditions(), staysInside.negate()));
    return new Logical.Member(
        new Logical.Join(join.members(), ShortLists.filter(join.conditions(), staysInside)),
        kind,
        on);
  }
}
