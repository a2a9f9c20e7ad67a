package io.rowlock.query.exec;

import io.rowlock.query.spill.Sorter;
import io.rowlock.query.spill.WorkSpace;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * GROUP BY or DISTINCT, for rows that come in any order. A group's row is its first input row, with
 * the aggregates' results added.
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

  private final Map<RowKey, GroupState> groups = new LinkedHashMap<>();
  private @Nullable Sorter overflow;
  private Iterator<Sorter.Keyed> overflowRows = Collections.emptyIterator();
  private Sorter.@Nullable Keyed lookahead;
  private long bytes;

  /**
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
      GroupState group = groups.get(new RowKey(identity));
      if (overflow != null && (group == null || group.grows())) {
        overflow.add(identity, execution.save(slots));
        continue;
      }
      if (group == null) {
        group = admit(identity);
        groups.put(new RowKey(identity), group);
      }
      long growth = group.addCurrentRow();
      if (growth != 0) {
        count(growth);
      }
    }
    input.close();

    overflowRows = overflow == null ? Collections.emptyIterator() : overflow.sorted();
    lookahead = overflowRows.hasNext() ? overflowRows.next() : null;
  }

  @Override
  public boolean next() {
    execution.checkpoint(1);
    GroupState group = lookahead != null ? nextOverflowGroup(lookahead) : nextHashedGroup();
    if (group == null) {
      return false;
    }
    group.finish(slots);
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

  private GroupState newGroup() {
    return new GroupState(execution, aggregates, slots);
  }

  private GroupState admit(byte[] identity) {
    GroupState group = newGroup();
    long size =
        GROUP_BYTES
            + identity.length
            + WorkSpace.sizeOf(group.firstRow)
            + (long) AGGREGATE_BYTES * aggregates.size();
    count(size);
    return group;
  }

  private void count(long size) {
    bytes += size;
    if (!execution.memory().add(size) && overflow == null) {
      overflow = execution.newSorter(Long.MAX_VALUE);
    }
  }

  private @Nullable GroupState nextHashedGroup() {
    Iterator<GroupState> rest = groups.values().iterator();
    if (!rest.hasNext()) {
      return null;
    }
    GroupState group = rest.next();
    rest.remove();
    return group;
  }

  private GroupState nextOverflowGroup(Sorter.Keyed first) {
    execution.restore(slots, first.row());
    GroupState group =
        Objects.requireNonNullElseGet(groups.remove(new RowKey(first.key())), this::newGroup);
    while (lookahead != null && Arrays.equals(lookahead.key(), first.key())) {
      execution.checkpoint(1);
      execution.restore(slots, lookahead.row());
      group.addCurrentRow();
      lookahead = overflowRows.hasNext() ? overflowRows.next() : null;
    }
    return group;
  }
}
