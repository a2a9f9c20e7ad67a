package io.rowlock.query.exec;

import io.rowlock.query.spill.Sorter;
import java.util.Collections;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** Orders its input. Rows with equal keys keep the order in which they came. */
public final class Sort extends SingleInputOperator {
  private final SortKey key;
  private final int[] slots;
  private final long limit;
  private @Nullable Sorter sorter;
  private Iterator<Sorter.Keyed> rest = Collections.emptyIterator();

  /**
   * @param slots those that make up a row
   * @param limit how many rows will be read at most
   */
  public Sort(Execution execution, RowSource input, SortKey key, int[] slots, long limit) {
    super(execution, input);
    this.key = key;
    this.slots = slots;
    this.limit = limit;
  }

  @Override
  public void open() {
    sorter = execution.newSorter(limit);
    for (input.open(); input.next(); ) {
      byte[] bytes = key.of(execution);
      if (sorter.wants(bytes)) {
        sorter.add(bytes, execution.save(slots));
      }
    }
    input.close();
    rest = sorter.sorted();
  }

  @Override
  public boolean next() {
    if (!rest.hasNext()) {
      return false;
    }
    execution.checkpoint(1);
    execution.restore(slots, rest.next().row());
    return true;
  }

  @Override
  public void close() {
    if (sorter != null) {
      sorter.close();
    }
  }
}
