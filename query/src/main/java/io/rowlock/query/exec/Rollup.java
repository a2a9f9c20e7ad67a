package io.rowlock.query.exec;

import java.util.ArrayList;
import java.util.Arrays;
import io.rowlock.sql.expr.Expr;
import java.util.List;
import org.jspecify.annotations.Nullable;
import io.rowlock.sql.value.Value;
/**
 * {@code GROUP BY ... WITH ROLLUP} over an input that is sorted by the keys. After the groups that
 * share some leading keys comes their total, in which the other keys are NULL.
 */
public final class Rollup extends SingleInputOperator {
  private final List<Expr> keys;
  private final List<AggregateCall> aggregates;
  private final int[] slots;
  private final int firstKeySlot;

  /** The groups that are open, by the number of keys that their rows share. */
  private final List<List<AggregateCall.GroupState>> groups = new ArrayList<>();

  private KeyChange change;
  private Value[] groupKeys = {};
  private Value[] groupRow = {};

  /** The row at which the input stands, which is in no group yet. Null after the last. */
  private Value @Nullable [] lookahead;

  /** How many of the open groups that row belongs to. The others are complete. */
  private int continuing;

  /**
   * @param slots those that make up an input row
   * @param firstKeySlot where a group's keys go, followed by the number of them that it has
   */
  public Rollup(
      Execution execution, RowSource input, List<Expr> keys, List<AggregateCall> aggregates, int[] slots, int firstKeySlot) {
    super(execution, input);
    this.keys = keys;
    this.aggregates = aggregates;
    this.slots = slots;
    this.firstKeySlot = firstKeySlot;
    change = new KeyChange(execution, keys);
  }

  @Override
  public void opensFirst() {}

  @Override
  public void open() {
    change = new KeyChange(execution, keys);
    groups.clear();
    groups.add(newGroup());
    groupRow = new Value[slots.length];
    Arrays.fill(groupRow, Value.NULL);
    input.open();
    continuing = read() ? 1 : 0;
    lookahead = continuing > 0 ? execution.save(slots) : null;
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
    List<AggregateCall.GroupState> complete = groups.remove(level);
    execution.checkpoint(1);
    execution.restore(slots, groupRow);
    Value[] frame = execution.frame();
    for (int i = 0; i < keys.size(); i++) {
      frame[firstKeySlot + i] = i < level ? groupKeys[i] : Value.NULL;
    }
    frame[firstKeySlot + keys.size()] = Value.of(level);
    for (int i = 0; i < aggregates.size(); i++) {
      frame[aggregates.get(i).slot()] = complete.get(i).finish();
    }
    return true;
  }

  /** Reads the rows that share all keys with this one. */
  private void aggregateGroup(Value[] first) {
    execution.restore(slots, first);
    groupRow = first;
    groupKeys = change.values();
    while (groups.size() <= keys.size()) {
      groups.add(newGroup());
    }
    do {
      long retained = 0;
      for (List<AggregateCall.GroupState> group : groups) {
        for (AggregateCall.GroupState state : group) {
          state.addCurrentRow();
          retained += state.retainedBytes();
        }
      }
      execution.reserve(retained);
    } while (read() && continuing == groups.size());
    lookahead = continuing > 0 ? execution.save(slots) : null;
  }

  private boolean read() {
    boolean found = input.next();
    continuing = found ? change.advance() + 1 : 0;
    return found;
  }

  private List<AggregateCall.GroupState> newGroup() {
    return aggregates.stream().map(call -> call.new GroupState(execution)).toList();
  }
}
