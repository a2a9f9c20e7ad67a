package io.rowlock.query.plan;

import io.rowlock.query.exec.RowSource;
import io.rowlock.query.exec.TableUse;
import io.rowlock.query.table.Index;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/** A FROM clause with its names resolved, before an order is chosen. */
sealed interface JoinTree {
  /** The slots that it fills. */
  BitSet slots();

  /**
   * A table.
   *
   * @param indexes those that the planner may use
   */
  record Stored(TableUse use, List<Index> indexes) implements JoinTree {
    @Override
    public BitSet slots() {
      BitSet slots = new BitSet();
      slots.set(use.firstSlot(), use.commitSlot() + 1);
      return slots;
    }
  }

  /**
   * A derived table or a system table.
   *
   * @param standsAlone whether it reads no row of an enclosing block
   */
  record Computed(RowSource rows, BitSet slots, boolean standsAlone) implements JoinTree {}

  /** Inner joins, in any order. */
  record Inner(List<JoinTree> members, List<Bound> conditions) implements JoinTree {
    static Inner of(List<JoinTree> trees, List<Bound> conditions) {
      List<JoinTree> members = new ArrayList<>();
      List<Bound> all = new ArrayList<>();
      for (JoinTree tree : trees) {
        if (tree instanceof Inner inner) {
          members.addAll(inner.members);
          all.addAll(inner.conditions);
        } else {
          members.add(tree);
        }
      }
      all.addAll(conditions);
      return new Inner(members, all);
    }

    @Override
    public BitSet slots() {
      BitSet slots = new BitSet();
      members.forEach(member -> slots.or(member.slots()));
      return slots;
    }
  }

  /** A left join. */
  record Outer(JoinTree kept, JoinTree padded, List<Bound> conditions) implements JoinTree {
    @Override
    public BitSet slots() {
      return Inner.of(List.of(kept, padded), List.of()).slots();
    }
  }

  /** Every condition in it. */
  default List<Bound> allConditions() {
    if (this instanceof Inner inner) {
      List<Bound> all = new ArrayList<>(inner.conditions);
      inner.members.forEach(member -> all.addAll(member.allConditions()));
      return all;
    }
    if (this instanceof Outer outer) {
      return Inner.of(List.of(outer.kept, outer.padded), outer.conditions).allConditions();
    }
    return List.of();
  }

  /** Its tables and derived tables. */
  default List<JoinTree> leaves() {
    if (this instanceof Inner inner) {
      List<JoinTree> all = new ArrayList<>(inner.members.size());
      inner.members.forEach(member -> all.addAll(member.leaves()));
      return all;
    }
    if (this instanceof Outer outer) {
      return Stream.concat(outer.kept.leaves().stream(), outer.padded.leaves().stream()).toList();
    }
    return List.of(this);
  }
}
