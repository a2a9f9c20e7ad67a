package io.rowlock.query.exec;

import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.Value;
import io.rowlock.sql.value.ValueOrder;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * GROUP BY or DISTINCT for rows that come group by group, or aggregates over all rows. It holds one
 * group at a time, and gives each as soon as the next begins.
 */
public final class OrderedGrouping extends SingleInputOperator {
  private final List<Expr> keys;
  private final List<AggregateCall> aggregates;
  private final int[] slots;
  private final Value[] current;
  private boolean started;

  /** The group whose first row has been read and not yet added. Null at the end. */
  private @Nullable GroupState pending;

  /**
   * @param keys with none, there is one group even if there are no rows
   * @param slots those that make up an input row
   */
  public OrderedGrouping(
      Execution execution,
      RowSource input,
      List<Expr> keys,
      List<AggregateCall> aggregates,
      int[] slots) {
    super(execution, input);
    this.keys = keys;
    this.aggregates = aggregates;
    this.slots = slots;
    current = new Value[keys.size()];
  }

  @Override
  public void open() {
    input.open();
    started = false;
    pending = null;
    Arrays.fill(current, Value.NULL);
  }

  @Override
  public boolean next() {
    if (!started) {
      started = true;
      if (!input.next()) {
        return keys.isEmpty() && giveEmptyGroup();
      }
      startsGroup();
      pending = new GroupState(execution, aggregates, slots);
    }
    GroupState group = pending;
    if (group == null) {
      return false;
    }
    // The input goes on from the row that it gave last, in whose place the last group was shown.
    execution.restore(slots, group.firstRow);
    boolean more;
    do {
      group.addCurrentRow();
      more = input.next();
    } while (more && !startsGroup());
    pending = more ? new GroupState(execution, aggregates, slots) : null;
    group.finish(slots);
    return true;
  }

  private boolean giveEmptyGroup() {
    execution.clear(slots);
    new GroupState(execution, aggregates, slots).finish(slots);
    return true;
  }

  /** Whether the current row's keys differ from those of the row before. */
  private boolean startsGroup() {
    boolean differs = false;
    for (int i = 0; i < current.length; i++) {
      Value value = execution.evaluate(keys.get(i));
      if (!value.equals(current[i])) {
        differs =
            differs
                || value.isNull()
                || current[i].isNull()
                || ValueOrder.compare(value, current[i], keys.get(i).type()) != 0;
        current[i] = value;
      }
    }
    return differs;
  }
}
