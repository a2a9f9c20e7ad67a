package io.rowlock.query.optimize;

import io.rowlock.query.exec.JoinKind;
import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.Logical;
import io.rowlock.query.plan.ShortLists;
import io.rowlock.query.plan.SubqueryTest;
import io.rowlock.query.variable.OptimizerRule;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A join made flat and rewritten: its members in no order, and all that is known of them.
 *
 * @param members an inner one is never a join itself
 */
record JoinGraph(List<Logical.Member> members, List<Bound> conditions) {
  /** A set of members is the bits of a long. */
  private static final int MAX_MEMBERS = Long.SIZE - 1;

  /**
   * @param more conditions from above, which its rows must meet too
   */
  static JoinGraph of(Optimizer optimizer, Logical.Join join, List<Bound> more) {
    JoinGraph graph = new JoinGraph(new ArrayList<>(2), new ArrayList<>(4));
    graph.add(optimizer, join, new BitSet(), MAX_MEMBERS - join.leaves().size());
    graph.conditions.addAll(more);
    if (graph.members.size() > 1 && optimizer.allows(OptimizerRule.OUTER_TO_INNER)) {
      graph.makeJoinsInner(optimizer);
    }
    if (graph.members.size() > 1 && optimizer.allows(OptimizerRule.EQUALITY_PROPAGATION)) {
      graph.conditions.addAll(Equalities.impliedBy(graph.conditions, join.slots()));
    }
    return graph;
  }

  /** Its one table, if it is just that. */
  Logical.@Nullable Scan soleScan() {
    return members.size() == 1 && members.get(0).input() instanceof Logical.Scan scan ? scan : null;
  }

  /**
   * @param room how many members its subqueries may add
   * @return how many they still may
   */
  private int add(Optimizer optimizer, Logical.Join join, BitSet after, int room) {
    int left = room;
    for (Logical.Member member : join.members()) {
      BitSet both = (BitSet) after.clone();
      both.or(member.after());
      if (member.kind() == JoinKind.INNER && member.input() instanceof Logical.Join inner) {
        left = add(optimizer, inner, both, left);
      } else {
        members.add(new Logical.Member(member.input(), member.kind(), member.on(), both));
      }
    }
    for (Bound condition : join.conditions()) {
      SubqueryTest test = optimizer.allows(OptimizerRule.SEMIJOIN) ? condition.test() : null;
      List<Logical.Member> joined = test == null ? List.of() : Semijoins.of(optimizer, test);
      if (test == null || joined.isEmpty() || joined.size() > left) {
        conditions.add(condition);
      } else {
        members.addAll(joined);
        optimizer.noteJoined(test.subquery());
        left -= joined.size();
      }
    }
    return left;
  }

  /**
   * An outer join whose padded rows a condition would drop anyway is an inner one, which may be
   * read in any order.
   */
  private void makeJoinsInner(Optimizer optimizer) {
    for (int i = 0; i < members.size(); i++) {
      Logical.Member member = members.get(i);
      BitSet padded = member.input().slots();
      if (member.kind() == JoinKind.LEFT
          && ShortLists.any(
              conditions, condition -> NullRejection.failsIfNull(condition, padded))) {
        List<Logical.Member> later = new ArrayList<>(members.subList(i + 1, members.size()));
        members.subList(i, members.size()).clear();
        add(optimizer, Logical.Join.of(member.input(), member.on()), member.after(), 0);
        members.addAll(later);
        i = -1;
      }
    }
  }
}
