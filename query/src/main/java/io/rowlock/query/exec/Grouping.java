package io.rowlock.query.exec;

import io.rowlock.query.spill.Sorter;
import io.rowlock.query.spill.WorkSpace;
import io.rowlock.sql.value.Value;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * GROUP BY, DISTINCT, or aggregates over all rows. A group's row is its first input row, with the
 * aggregates' results added.
 *
 * <p>Groups are kept in a hash table until memory runs out. Rows of further groups, and of those
 * that grow with each row, are then sorted by group, on disk if need be, and aggregated one group
 * at a time afterwards.
 */
public final class Grouping extends SingleInputOperator {
  private static final int GROUP_BYTES = 128;
  private static final int AGGREGATE_BYTES = 96;

  private final SortKey key;
  private final List<AggregateCall> aggregates;
  private final int[] slots;

  private final Map<ByteBuffer, Group> groups = new LinkedHashMap<>();
  private @Nullable Sorter overflow;
  private Iterator<Sorter.Keyed> overflowRows = Collections.emptyIterator();
  private Sorter.@Nullable Keyed lookahead;
  private long bytes;

  /**
   * @param key with no items, there is one group even if there are no rows
   * @param slots those that make up an input row
   */
  public Grouping(
      Execution execution,
      RowSource input,
      SortKey key,
      List<AggregateCall> aggregates,
      int[] slots) {
    super(execution, input);
    this.key = key;
    this.aggregates = aggregates;
    this.slots = slots;
  }

  @Override
  public void open() {
    for (input.open(); input.next(); ) {
      byte[] identity = key.of(execution);
      Group group = groups.get(ByteBuffer.wrap(identity));
      if (overflow != null && (group == null || group.grows())) {
        overflow.add(identity, execution.save(slots));
        continue;
      }
      if (group == null) {
        group = admit(identity);
        groups.put(ByteBuffer.wrap(identity), group);
      }
      long before = group.retainedBytes();
      group.addCurrentRow();
      if (!aggregates.isEmpty()) {
        count(group.retainedBytes() - before);
      }
    }
    input.close();
    if (groups.isEmpty() && key.items().isEmpty()) {
      execution.clear(slots);
      groups.put(ByteBuffer.allocate(0), new Group());
    }
    overflowRows = overflow == null ? Collections.emptyIterator() : overflow.sorted();
    lookahead = overflowRows.hasNext() ? overflowRows.next() : null;
  }

  @Override
  public boolean next() {
    execution.checkpoint(1);
    Group group = lookahead != null ? nextOverflowGroup(lookahead) : nextHashedGroup();
    if (group == null) {
      return false;
    }
    execution.restore(slots, group.firstRow);
    for (int i = 0; i < aggregates.size(); i++) {
      execution.frame()[aggregates.get(i).slot()] = group.progress.get(i).finish();
    }
    return true;
  }

  @Override
  public void close() {
    execution.memory().remove(bytes);
    bytes = 0;
    groups.clear();
    if (overflow != null) {
      overflow.close();
      overflow = null;
    }
  }

  @Override
  public PlanNode describe() {
    return key.items().isEmpty()
        ? PlanNode.of("Aggregate", "", input)
        : PlanNode.of(
            aggregates.isEmpty() ? "Remove duplicates" : "Group and aggregate",
            "Using temporary",
            input);
  }

  private Group admit(byte[] identity) {
    Group group = new Group();
    long size =
        GROUP_BYTES
            + identity.length
            + WorkSpace.sizeOf(group.firstRow)
            + (long) AGGREGATE_BYTES * aggregates.size();
    count(size);
    return group;
  }

  /** A sole group gains nothing by waiting. */
  private void count(long size) {
    bytes += size;
    if (!execution.memory().add(size) && overflow == null && !key.items().isEmpty()) {
      overflow = execution.newSorter(Long.MAX_VALUE);
    }
  }

  private @Nullable Group nextHashedGroup() {
    Iterator<Group> rest = groups.values().iterator();
    if (!rest.hasNext()) {
      return null;
    }
    Group group = rest.next();
    rest.remove();
    return group;
  }

  private Group nextOverflowGroup(Sorter.Keyed first) {
    execution.restore(slots, first.row());
    Group group =
        Objects.requireNonNullElseGet(groups.remove(ByteBuffer.wrap(first.key())), Group::new);
    while (lookahead != null && Arrays.equals(lookahead.key(), first.key())) {
      execution.checkpoint(1);
      execution.restore(slots, lookahead.row());
      group.addCurrentRow();
      lookahead = overflowRows.hasNext() ? overflowRows.next() : null;
    }
    return group;
  }

  private final class Group {
    final Value[] firstRow = execution.save(slots);
    final List<AggregateCall.GroupState> progress =
        aggregates.stream().map(call -> call.new GroupState(execution)).toList();

    boolean grows() {
      return progress.stream().anyMatch(AggregateCall.GroupState::grows);
    }

    long retainedBytes() {
      long sum = 0;
      for (AggregateCall.GroupState each : progress) {
        sum += each.retainedBytes();
      }
      return sum;
    }

    void addCurrentRow() {
      progress.forEach(AggregateCall.GroupState::addCurrentRow);
      // One group cannot spill.
      execution.reserve(retainedBytes());
    }
  }
}
