package io.rowlock.query.exec;

import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * {@code GROUP BY ... WITH ROLLUP} over an input that is sorted by the keys. After the groups that
 * share some leading keys comes their total, in which the other keys are NULL.
 */
public final class Rollup extends SingleInputOperator {
  private final List<Expr> keys;
  private final List<AggregateCall> aggregates;
  private final int[] slots;
  private final int[] keySlots;
  private final int levelSlot;

  /** The groups that are open, by the number of keys that their rows share. */
  private final List<GroupState> groups = new ArrayList<>();

  private KeyChange change;
  private Value[] groupKeys = {};

  /** The row at which the input stands, which is in no group yet. Null after the last. */
  private Value @Nullable [] lookahead;

  /** How many of the open groups that row belongs to. The others are complete. */
  private int continuing;

  /**
   * @param slots those that make up an input row
   * @param keySlots where a group's keys go. They may be among the input's
   * @param levelSlot where the number of keys goes that the group has
   */
  public Rollup(
      Execution execution,
      RowSource input,
      List<Expr> keys,
      List<AggregateCall> aggregates,
      int[] slots,
      int[] keySlots,
      int levelSlot) {
    super(execution, input);
    this.keys = keys;
    this.aggregates = aggregates;
    this.slots = slots;
    this.keySlots = keySlots;
    this.levelSlot = levelSlot;
    change = new KeyChange(execution, keys);
  }

  @Override
  public void opensFirst() {}

  @Override
  public void open() {
    change = new KeyChange(execution, keys);
    groups.clear();
    input.open();
    if (read()) {
      lookahead = execution.save(slots);
    } else {
      lookahead = null;
      execution.clear(slots);
    }
    groups.add(new GroupState(execution, aggregates, slots));
    // The grand total goes on with any row.
    continuing = lookahead == null ? 0 : 1;
  }

  @Override
  public boolean next() {
    if (groups.size() == continuing) {
      if (lookahead == null) {
        return false;
      }
      aggregateGroup(lookahead);
    }
    int level = groups.size() - 1;
    execution.checkpoint(1);
    groups.remove(level).finish(slots);
    execution.clear(keySlots);
    for (int i = 0; i < level; i++) {
      execution.frame()[keySlots[i]] = groupKeys[i];
    }
    execution.frame()[levelSlot] = Value.of(level);
    return true;
  }

  /** Reads the rows that share all keys with this one. */
  private void aggregateGroup(Value[] first) {
    execution.restore(slots, first);

    groupKeys = change.values();
    while (groups.size() <= keys.size()) {
      groups.add(new GroupState(execution, aggregates, slots));
    }
    do {
      for (GroupState group : groups) {
        group.addCurrentRow();
      }
    } while (read() && continuing == groups.size());
    lookahead = continuing > 0 ? execution.save(slots) : null;
  }

  private boolean read() {
    boolean found = input.next();
    continuing = found ? change.advance() + 1 : 0;
    return found;
  }
}
