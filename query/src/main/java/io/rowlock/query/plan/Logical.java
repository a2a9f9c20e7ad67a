package io.rowlock.query.plan;

import io.rowlock.query.exec.AggregateCall;
import io.rowlock.query.exec.JoinKind;
import io.rowlock.query.exec.JsonTableScan;
import io.rowlock.query.exec.RowLimit;
import io.rowlock.query.exec.TableUse;
import io.rowlock.query.exec.window.WindowFunction;
import io.rowlock.query.table.Index;
import io.rowlock.sql.expr.Slot;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** What the rows of a query are, with every name resolved and nothing said of how to find them. */
public sealed interface Logical {
  /** The slots that it fills. The caller may change the set. */
  BitSet slots();

  /**
   * The slots that it reads and does not fill. If there are none, its rows are the same at each
   * opening and may be kept. Only what can be a member of a join is asked.
   */
  default BitSet outerSlots() {
    return new BitSet();
  }

  /** The one row of a query without FROM. */
  record OneRow() implements Logical {
    @Override
    public BitSet slots() {
      return new BitSet();
    }
  }

  /**
   * A table.
   *
   * @param indexes those that may be used
   * @param forced whether one of them must be, if it can
   */
  record Scan(TableUse use, List<Index> indexes, boolean forced) implements Logical {
    @Override
    public BitSet slots() {
      return use.slots();
    }
  }

  /** A table that is computed from the server's state. */
  record SystemRows(String alias, SystemTable table, int firstSlot) implements Logical {
    @Override
    public BitSet slots() {
      return run(firstSlot, table.columns().size());
    }
  }

  /**
   * A query in a FROM clause or an expression.
   *
   * @param repeatable false if running it twice, or for only some of its rows, would show
   */
  record Derived(Project query, BitSet reads, boolean repeatable) implements Logical {
    @Override
    public BitSet slots() {
      return query.slots();
    }

    @Override
    public BitSet outerSlots() {
      return (BitSet) reads.clone();
    }
  }

  /** A common table. Each mention has this as its input. */
  record Common(int number, Derived query) implements Logical {
    @Override
    public BitSet slots() {
      return query.slots();
    }
  }

  /**
   * One member of a {@link Join}.
   *
   * @param on what makes one of its rows a partner. It is empty for an inner join
   * @param after the slots of the members that a hint wants to be read before it
   */
  record Member(Logical input, JoinKind kind, List<Bound> on, BitSet after) {
    public Member(Logical input, JoinKind kind, List<Bound> on) {
      this(input, kind, on, new BitSet());
    }

    public static Member inner(Logical input) {
      return new Member(input, JoinKind.INNER, List.of());
    }
  }

  /**
   * The combinations of its members' rows that meet the conditions. With one member it is a filter.
   */
  record Join(List<Member> members, List<Bound> conditions) implements Logical {
    public static Join of(Logical input, List<Bound> conditions) {
      return new Join(List.of(Member.inner(input)), conditions);
    }

    @Override
    public BitSet slots() {
      BitSet slots = new BitSet();
      members.forEach(member -> slots.or(member.input.slots()));
      return slots;
    }

    @Override
    public BitSet outerSlots() {
      BitSet read = Bound.slotsOf(conditions);
      for (Member member : members) {
        read.or(Bound.slotsOf(member.on));
        read.or(member.input.outerSlots());
      }
      read.andNot(slots());
      return read;
    }

    /** Every condition in it, and in the joins within it. */
    public List<Bound> allConditions() {
      List<Bound> all = new ArrayList<>(conditions);
      for (Member member : members) {
        all.addAll(member.on);
        if (member.input instanceof Join join) {
          all.addAll(join.allConditions());
        }
      }
      return all;
    }

    /** Its tables and derived tables. */
    public List<Logical> leaves() {
      List<Logical> all = new ArrayList<>(members.size());
      members.forEach(
          member ->
              all.addAll(
                  member.input instanceof Join join ? join.leaves() : List.of(member.input)));
      return all;
    }
  }

  /** The rows that meet the conditions, as for HAVING. */
  record Filter(Logical input, List<Bound> conditions) implements Logical {
    @Override
    public BitSet slots() {
      return input.slots();
    }
  }

  /**
   * @param reads the slots of its arguments and its order
   */
  record Aggregation(String name, List<Bound> arguments, BitSet reads, AggregateCall call) {}

  /**
   * A row for each group: any one of its rows, with the aggregates' results added. With no keys
   * there is one group, even if there are no rows.
   */
  record Aggregate(Logical input, List<Bound> keys, List<Aggregation> aggregations)
      implements Logical {
    @Override
    public BitSet slots() {
      BitSet slots = input.slots();
      aggregations.forEach(each -> slots.set(each.call.slot()));
      return slots;
    }

    @Override
    public BitSet outerSlots() {
      return input.outerSlots();
    }
  }

  /** Values that are computed into a run of slots, which are then all that a row is. */
  record Project(Logical input, List<Bound> values, int firstSlot) implements Logical {
    @Override
    public BitSet slots() {
      return run(firstSlot, values.size());
    }

    /** The slots, as expressions with the types of their values. */
    public List<Slot> columns() {
      List<Slot> columns = new ArrayList<>(values.size());
      values.forEach(
          value ->
              columns.add(
                  new Slot(
                      firstSlot + columns.size(),
                      value.type(),
                      value.expr().nullable(),
                      value.expr().coercibility())));
      return columns;
    }
  }

  /** The rows of all operands, which fill the same slots. */
  record Union(List<Project> operands) implements Logical {
    @Override
    public BitSet slots() {
      return operands.get(0).slots();
    }
  }

  /**
   * EXCEPT or INTERSECT, from left to right. The operands fill the same slots.
   *
   * @param columns those slots
   */
  record SetMatch(List<Project> operands, List<Bound> columns, boolean intersects, boolean distinct)
      implements Logical {
    @Override
    public BitSet slots() {
      return operands.get(0).slots();
    }
  }

  /**
   * The rows of the anchor, and those that the step gives for each row found. Both fill the same
   * slots.
   *
   * @param columns those slots
   * @param firstPreviousSlot where the step reads the row that it is run for
   */
  record Recursion(
      Project anchor, Union step, List<Bound> columns, int firstPreviousSlot, boolean distinct)
      implements Logical {
    @Override
    public BitSet slots() {
      return anchor.slots();
    }
  }

  /** Rows that are written out. Each has a value for each slot of a run. */
  record Values(List<List<Bound>> rows, int firstSlot) implements Logical {
    @Override
    public BitSet slots() {
      return run(firstSlot, rows.get(0).size());
    }
  }

  /** The rows that some paths find in a document. */
  record JsonTable(String alias, Bound document, JsonTableScan.Level rows, BitSet columns)
      implements Logical {
    @Override
    public BitSet slots() {
      return (BitSet) columns.clone();
    }
  }

  /**
   * The groups, and a total for each run of them that share some leading keys.
   *
   * @param keySlots where each key goes, or NULL in a total over it
   * @param levelSlot where the number of keys goes that a row has
   */
  record Rollup(Aggregate groups, List<Integer> keySlots, int levelSlot) implements Logical {
    @Override
    public BitSet slots() {
      BitSet slots = groups.slots();
      keySlots.forEach(slots::set);
      slots.set(levelSlot);
      return slots;
    }
  }

  /** One window function, whose result goes into a slot. */
  record WindowCall(WindowFunction function, List<Bound> arguments, Slot slot) {}

  /** The rows, with the results added of functions that have the same partitions and order. */
  record Windows(
      Logical input, List<Bound> partitionBy, List<OrderItem> order, List<WindowCall> calls)
      implements Logical {
    @Override
    public BitSet slots() {
      BitSet slots = input.slots();
      calls.forEach(call -> slots.set(call.slot.index()));
      return slots;
    }
  }

  /**
   * LIMIT and OFFSET for a statement that also wants to know how many rows there are without them.
   */
  record CountedLimit(Logical input, RowLimit rows) implements Logical {
    @Override
    public BitSet slots() {
      return input.slots();
    }
  }

  /** The rows in an order. */
  record Sort(Logical input, List<OrderItem> order) implements Logical {
    public static Logical of(Logical input, List<OrderItem> order) {
      return order.isEmpty() ? input : new Sort(input, order);
    }

    @Override
    public BitSet slots() {
      return input.slots();
    }
  }

  /** LIMIT and OFFSET. */
  record Limit(Logical input, RowLimit rows) implements Logical {
    public static Logical of(Logical input, RowLimit rows) {
      return rows.equals(RowLimit.ALL) ? input : new Limit(input, rows);
    }

    @Override
    public BitSet slots() {
      return input.slots();
    }
  }

  /**
   * Locks the rows of a join, sorted or not. It applies the limit itself, since a row that it skips
   * does not count.
   *
   * @param explicit whether the statement asks for these locks, and not only its isolation level
   */
  record Lock(Logical input, RowLimit rows, boolean explicit) implements Logical {
    @Override
    public BitSet slots() {
      return input.slots();
    }
  }

  private static BitSet run(int first, int count) {
    BitSet slots = new BitSet();
    slots.set(first, first + count);
    return slots;
  }
}
