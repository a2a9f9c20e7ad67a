package io.rowlock.query.plan;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;

/**
 * Makes an inner join of an outer one whose padded rows a condition above it would drop anyway. Its
 * tables can then be read in any order.
 */
final class OuterJoins {
  /** Never true if an operand is NULL. */
  private static final Set<String> STRICT = Set.of("=", "<>", "<", "<=", ">", ">=", "like");

  /** Never true if the first operand is NULL. */
  private static final Set<String> STRICT_IN_FIRST = Set.of("in", "between");

  private OuterJoins() {}

  static JoinTree.Inner simplify(JoinTree.Inner join) {
    List<JoinTree> members = new ArrayList<>(join.members());
    for (int i = 0; i < members.size(); i++) {
      if (members.get(i) instanceof JoinTree.Outer outer
          && dropsPadding(join.conditions(), outer.padded().slots())) {
        members.set(
            i, JoinTree.Inner.of(List.of(outer.kept(), outer.padded()), outer.conditions()));
        return simplify(JoinTree.Inner.of(members, join.conditions()));
      }
    }
    return join;
  }

  private static boolean dropsPadding(List<Bound> conditions, BitSet padded) {
    return conditions.stream()
        .flatMap(
            condition ->
                condition.operands().stream()
                    .limit(
                        STRICT.contains(condition.operator())
                            ? 2
                            : STRICT_IN_FIRST.contains(condition.operator()) ? 1 : 0))
        .anyMatch(operand -> operand.slot() >= 0 && padded.get(operand.slot()));
  }
}
