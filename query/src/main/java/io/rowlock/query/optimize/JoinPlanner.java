package io.rowlock.query.optimize;

import static java.util.Objects.requireNonNull;

import io.rowlock.query.exec.JoinKind;
import io.rowlock.query.exec.NestedLoopJoin;
import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.Estimate;
import io.rowlock.query.plan.Logical;
import io.rowlock.query.plan.OrderItem;
import io.rowlock.query.plan.PlanNode;
import io.rowlock.query.plan.ShortLists;
import io.rowlock.query.variable.OptimizerRule;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Searches the orders in which the members of a join can be read. Each plan is a chain of nested
 * loops that grows by one member at a time. Of the chains with the same members only the cheapest
 * is kept, and of all with the same length only the best few, which bounds the time for many
 * tables.
 */
final class JoinPlanner {
  /** About how many chains it makes at each length. */
  private static final int BREADTH = 300;

  /** What each row of a chain is taken to cost the members that are still to come. */
  private static final double ROW_AHEAD = 2;

  /** A condition, and the members that must have been read before it can be tested. */
  private record Test(Bound condition, long needs) {}

  /**
   * One way to add a member.
   *
   * @param needs the members that must come before it
   * @param freed the conditions that become those of the whole join, if it is a semijoin that
   *     drives
   */
  private record Move(
      int member,
      Logical input,
      JoinKind kind,
      List<Bound> on,
      long needs,
      List<Test> freed,
      MemberPlanner planner) {}

  /**
   * @param order what the next members must still give
   */
  private record Chain(
      long members, List<Test> pending, Goal.Order order, @Nullable Planned plan) {}

  private record ChainKey(long members, List<Test> pending, boolean ordered) {}

  private final Optimizer optimizer;
  private final JoinGraph graph;
  private final Goal goal;
  private final List<BitSet> slots;
  private final List<Move> moves = new ArrayList<>();
  private final BitSet decisive;

  JoinPlanner(Optimizer optimizer, JoinGraph graph, Goal goal) {
    this.optimizer = optimizer;
    this.graph = graph;
    this.goal = goal;
    slots = ShortLists.map(graph.members(), member -> member.input().slots());
    decisive = Bound.slotsOf(graph.conditions());
    decisive.or(goal.guard().decisive());
    for (Logical.Member member : graph.members()) {
      decisive.or(Bound.slotsOf(member.on()));
      decisive.or(member.input().outerSlots());
    }
  }

  @Nullable Planned plan() {

    if (slots.size() == 1) {
      return new MemberPlanner(optimizer, graph.members().get(0).input(), JoinKind.INNER)
          .plan(goal.where(graph.conditions()).within(scopeOf(JoinKind.INNER)));
    }
    addMoves(true);
    if (!hasOrder()) {
      // Hints contradict each other, or an outer join.
      moves.clear();
      addMoves(false);
    }
    if (goal.order().isAny() && (!goal.demand().isLimited() || optimizer.isHurried())) {
      return search(Goal.Order.ANY, 1);
    }
    double rows = goal.demand().isLimited() ? requireNonNull(search(Goal.Order.ANY, 1)).rows() : 0;
    return search(goal.order(), rows > goal.demand().rows() ? goal.demand().rows() / rows : 1);
  }

  /** Whether the moves allow some chain of all members. */
  private boolean hasOrder() {
    long members = 0;
    for (long before = -1; before != members; ) {
      before = members;
      for (Move move : moves) {
        if ((move.needs & ~members) == 0 && (members != 0 || move.kind == JoinKind.INNER)) {
          members |= 1L << move.member;
        }
      }
    }
    return Long.bitCount(members) == slots.size();
  }

  private void addMoves(boolean obeysHints) {
    for (int i = 0; i < slots.size(); i++) {
      addMoves(i, obeysHints);
    }
  }

  private void addMoves(int index, boolean obeysHints) {
    Logical.Member member = graph.members().get(index);
    // The members that are made of one NOT IN share their slots.
    long others = ~(1L << index | membersOf(slots.get(index)));
    long before = membersOf(member.input().outerSlots()) & others;
    long hinted = obeysHints ? membersOf(member.after()) & others : 0;
    if (!optimizer.allows(OptimizerRule.JOIN_ORDER) && !member.kind().stopsAtFirst()) {
      hinted |=
          IntStream.range(0, index)
              .filter(i -> !graph.members().get(i).kind().stopsAtFirst())
              .mapToLong(i -> 1L << i)
              .sum();
    }
    moves.add(
        new Move(
            index,
            member.input(),
            member.kind(),
            member.on(),
            before | hinted | (membersOf(Bound.slotsOf(member.on())) & others),
            List.of(),
            new MemberPlanner(optimizer, member.input(), member.kind())));
    Logical driver =
        optimizer.allows(OptimizerRule.JOIN_ORDER) && member.kind() == JoinKind.SEMI
            ? Semijoins.asDriver(member)
            : null;
    if (driver != null) {
      moves.add(
          new Move(
              index,
              driver,
              JoinKind.INNER,
              List.of(),
              before | hinted,
              testsOf(member.on()),
              new MemberPlanner(optimizer, driver, JoinKind.INNER)));
    }
  }

  /**
   * @param share of the join's rows that will be read
   */
  private @Nullable Planned search(Goal.Order order, double share) {
    List<Chain> chains = List.of(new Chain(0, testsOf(graph.conditions()), order, null));
    for (int length = 0; length < slots.size(); length++) {
      Map<ChainKey, Chain> longer = new LinkedHashMap<>();
      for (Chain chain : chains) {
        for (Move move : moves) {
          Chain next =
              canFollow(chain, move) && (longer.isEmpty() || !optimizer.isHurried())
                  ? extend(chain, move, share)
                  : null;
          if (next != null) {
            longer.merge(
                new ChainKey(next.members, next.pending, next.order.isAny()),
                next,
                (known, other) -> promise(other, share) < promise(known, share) ? other : known);
          }
        }
      }
      chains =
          longer.values().stream()
              .sorted(Comparator.comparingDouble(chain -> promise(chain, share)))
              .limit(Math.max(1, BREADTH / slots.size() / Math.max(1, slots.size() / 8)))
              .toList();
    }
    return chains.stream()
        .map(chain -> requireNonNull(chain.plan))
        .min(Comparator.comparingDouble(goal::costOf))
        .orElse(null);
  }

  /** The less, the better. */
  private double promise(Chain chain, double share) {
    Planned plan = requireNonNull(chain.plan);
    return goal.costOf(plan) + goal.demand().openings() * plan.rows() * share * ROW_AHEAD;
  }

  private static boolean canFollow(Chain chain, Move move) {
    return (chain.members & (1L << move.member)) == 0
        && (move.needs & ~chain.members) == 0
        && (chain.plan != null || move.kind == JoinKind.INNER);
  }

  private @Nullable Chain extend(Chain chain, Move move, double share) {
    long members = chain.members | (1L << move.member);
    List<Bound> ready = new ArrayList<>();
    List<Test> pending = new ArrayList<>();
    for (List<Test> tests : List.of(chain.pending, move.freed)) {
      for (Test test : tests) {
        if ((test.needs & ~members) == 0) {
          ready.add(test.condition);
        } else {
          pending.add(test);
        }
      }
    }
    optimizer.execution.checkpoint(1 + pending.size() / 8);
    boolean inner = move.kind == JoinKind.INNER;
    Planned left = chain.plan;
    BitSet own = slots.get(move.member);
    // Until a member with several rows has come, what the members so far give is the same in all
    // rows.
    List<OrderItem> order =
        ShortLists.filter(
            chain.order.items(), item -> (membersOf(item.value().slots()) & ~chain.members) != 0);
    boolean givesOrder =
        inner
            && !order.isEmpty()
            && ShortLists.all(order, item -> (membersOf(item.value().slots()) & ~members) == 0);
    boolean leads = left == null || left.isSingle();
    double openings = left == null ? 1 : left.rows() * (left.isSingle() ? 1 : share);

    Goal wanted =
        new Goal(
            neededAfter(members, move, pending, inner ? List.of() : ready),
            inner ? ready : move.on,
            givesOrder ? chain.order.with(order) : Goal.Order.ANY,
            new Goal.Demand(
                move.kind.stopsAtFirst() ? 1 : Double.POSITIVE_INFINITY,
                goal.demand().openings() * Math.max(1, openings),
                goal.demand().repeated() || !leads),
            scopeOf(move.kind));
    Planned right = move.planner.plan(wanted);
    if (right != null && leads && share < 1 && !move.kind.stopsAtFirst() && !right.isSingle()) {
      right = move.planner.plan(wanted.wanting(Math.max(1, right.rows() * share)));
    }
    if (right == null
        || (!givesOrder && !order.isEmpty() && !right.isSingle() && !move.kind.stopsAtFirst())) {
      return null;
    }

    Planned joined = left == null ? right : join(left, right, move.kind, own, openings);
    if (!inner && !ready.isEmpty()) {
      joined =
          Steps.filter(
              joined,
              ready,
              joined.rows() * optimizer.estimator.share(ready, own, joined.rows()),
              goal.wanting(joined.rows() * share));
    }
    return new Chain(
        members, pending, givesOrder || order.isEmpty() ? Goal.Order.ANY : chain.order, joined);
  }

  /** What is read of a member's row once it has been given. */
  private BitSet neededAfter(long members, Move move, List<Test> pending, List<Bound> filter) {
    BitSet needed = Bound.slotsOf(filter);
    needed.or(goal.needed());
    pending.forEach(test -> needed.or(test.condition.slots()));
    for (int i = 0; i < slots.size(); i++) {
      if ((members & (1L << i)) == 0) {
        needed.or(Bound.slotsOf(graph.members().get(i).on()));
        needed.or(graph.members().get(i).input().outerSlots());
      }
    }
    needed.and(slots.get(move.member));
    return needed;
  }

  private static Planned join(
      Planned left, Planned right, JoinKind kind, BitSet rightSlots, double openings) {
    double partners =
        switch (kind) {
          case INNER -> right.rows();
          case LEFT -> Math.max(1, right.rows());
          case SEMI -> Math.min(1, right.rows());
          case ANTI -> Math.max(0.1, 1 - right.rows());
        };
    String name =
        switch (kind) {
          case INNER -> "Inner join";
          case LEFT -> "Left join";
          case SEMI -> "Semijoin";
          case ANTI -> "Antijoin";
        };
    int[] padded = kind.pads() ? rightSlots.stream().toArray() : new int[0];
    PlanNode node =
        new PlanNode(
            (execution, inputs) ->
                new NestedLoopJoin(execution, inputs.apply(0), inputs.apply(1), kind, padded),
            List.of(left.node(), right.node()),
            new Estimate(
                left.rows() * partners,
                left.estimate().cost() + openings * right.estimate().cost(),
                left.estimate().setup() + right.estimate().setup()),
            PlanNode.Description.of(names -> name, ""));
    return new Planned(
        node,
        Stream.concat(left.unlocked().stream(), right.unlocked().stream()).toList(),
        !left.isSingle() ? left.leader() : kind == JoinKind.INNER ? right.leader() : null,
        false,
        left.isSingle() && (right.isSingle() || kind.stopsAtFirst()));
  }

  private Goal.GuardScope scopeOf(JoinKind kind) {
    return new Goal.GuardScope(
        goal.guard().order(), decisive, goal.guard().losses() || kind.pads());
  }

  /** A volatile condition is tested once for each row of the whole join. */
  private List<Test> testsOf(List<Bound> conditions) {
    return ShortLists.map(
        conditions,
        condition ->
            new Test(
                condition,
                condition.isVolatile() ? (1L << slots.size()) - 1 : membersOf(condition.slots())));
  }

  /** Those that fill some of the slots. */
  private long membersOf(BitSet read) {
    long members = 0;
    for (int i = 0; i < slots.size(); i++) {
      members |= slots.get(i).intersects(read) ? 1L << i : 0;
    }
    return members;
  }
}
