package io.rowlock.query.exec;

import io.rowlock.sql.value.Value;
import java.util.Collections;
import java.util.Iterator;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Rows that are not stored: those of a system table, or the one row of a query without FROM. They
 * are computed one by one, at each opening.
 */
public final class ListScan implements RowSource {
  private final Execution execution;
  private final Supplier<Stream<Value[]>> supplier;
  private final int firstSlot;
  private Iterator<Value[]> rest = Collections.emptyIterator();

  public ListScan(Execution execution, Supplier<Stream<Value[]>> supplier, int firstSlot) {
    this.execution = execution;
    this.supplier = supplier;
    this.firstSlot = firstSlot;
  }

  public static ListScan oneRow(Execution execution) {
    return new ListScan(execution, () -> Collections.singleton(new Value[0]).stream(), 0);
  }

  @Override
  public void open() {
    rest = supplier.get().iterator();
  }

  @Override
  public boolean next() {
    if (!rest.hasNext()) {
      return false;
    }
    execution.checkpoint(1);
    Value[] row = rest.next();
    System.arraycopy(row, 0, execution.frame(), firstSlot, row.length);
    return true;
  }

  @Override
  public void close() {}
}
