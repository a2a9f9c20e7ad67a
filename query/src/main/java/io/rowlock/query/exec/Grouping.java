package io.rowlock.query.exec;

import io.rowlock.query.spill.Sorter;
import io.rowlock.query.spill.WorkSpace;
import io.rowlock.query.value.Value;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * GROUP BY, DISTINCT, or aggregates over all rows. A group's row is its first input row, with the
 * aggregates' results added.
 *
 * <p>Groups are kept in a hash table until memory runs out. Rows of further groups are sorted by
 * group, on disk if need be, and aggregated one group at a time afterwards.
 */
public final class Grouping extends Stage {
  private static final int GROUP_BYTES = 128;
  private static final int AGGREGATE_BYTES = 96;

  private final SortKey key;
  private final List<AggregateCall> aggregates;
  private final int[] slots;

  private Iterator<Group> hashed = Collections.emptyIterator();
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
    Map<ByteBuffer, Group> groups = new LinkedHashMap<>();
    for (input.open(); input.next(); ) {
      byte[] identity = key.of(execution);
      Group group = groups.get(ByteBuffer.wrap(identity));
      if (group == null && overflow != null) {
        overflow.add(identity, execution.save(slots));
        continue;
      }
      if (group == null) {
        group = admit(identity);
        groups.put(ByteBuffer.wrap(identity), group);
      }
      group.addCurrentRow();
    }
    input.close();
    if (groups.isEmpty() && key.items().isEmpty()) {
      execution.clear(slots);
      hashed = List.of(new Group()).iterator();
    } else {
      hashed = groups.values().iterator();
    }
    overflowRows = overflow == null ? Collections.emptyIterator() : overflow.sorted();
    lookahead = overflowRows.hasNext() ? overflowRows.next() : null;
  }

  @Override
  public boolean next() {
    execution.checkpoint(1);
    Group group = hashed.hasNext() ? hashed.next() : nextOverflowGroup();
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
    hashed = Collections.emptyIterator();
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
    bytes += size;
    if (!execution.memory().add(size)) {
      overflow = execution.newSorter(Long.MAX_VALUE);
    }
    return group;
  }

  private @Nullable Group nextOverflowGroup() {
    Sorter.Keyed first = lookahead;
    if (first == null) {
      return null;
    }
    execution.restore(slots, first.row());
    Group group = new Group();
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
    final List<AggregateCall.Progress> progress =
        aggregates.stream().map(call -> call.new Progress(execution)).toList();

    void addCurrentRow() {
      progress.forEach(AggregateCall.Progress::addCurrentRow);
    }
  }
}
