package io.rowlock.query.exec;

import io.rowlock.query.spill.RowBuffer;
import io.rowlock.sql.value.Value;
import java.util.Collections;
import java.util.Iterator;
import java.util.function.Supplier;

/** One reader of the rows of a common table, which are computed once for all who read them. */
public final class SharedRows implements RowSource {
  private final Execution execution;
  private final Supplier<RowSource> source;
  private final int[] slots;
  private Iterator<Value[]> rest = Collections.emptyIterator();

  /**
   * @param slots those of a row. All readers of one table are given the same array
   */
  public SharedRows(Execution execution, Supplier<RowSource> source, int[] slots) {
    this.execution = execution;
    this.source = source;
    this.slots = slots;
  }

  @Override
  public void open() {
    rest =
        execution
            .shared(
                slots,
                RowBuffer.class,
                () -> Materialization.rowsOf(execution, source.get(), slots))
            .iterator();
  }

  @Override
  public boolean next() {
    if (!rest.hasNext()) {
      return false;
    }
    execution.checkpoint(1);
    execution.restore(slots, rest.next());
    return true;
  }

  @Override
  public void close() {}
}
