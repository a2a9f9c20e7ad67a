package io.rowlock.query.exec;

import io.rowlock.query.spill.RowBuffer;
import io.rowlock.sql.value.Value;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Rows that are not stored: those of a system table, or the one row of a query without FROM. They
 * are computed one by one, and kept only if the scan is opened again.
 */
public final class ListScan implements RowSource {
  private final Execution execution;
  private final String name;
  private final Supplier<Stream<Value[]>> supplier;
  private final int firstSlot;
  private boolean wasOpened;
  private @Nullable RowBuffer kept;
  private Iterator<Value[]> rest = Collections.emptyIterator();

  public ListScan(
      Execution execution, String name, Supplier<Stream<Value[]>> supplier, int firstSlot) {
    this.execution = execution;
    this.name = name;
    this.supplier = supplier;
    this.firstSlot = firstSlot;
  }

  public static ListScan oneRow(Execution execution) {
    return new ListScan(execution, "DUAL", () -> Collections.singleton(new Value[0]).stream(), 0);
  }

  @Override
  public void open() {
    if (wasOpened && kept == null) {
      kept = new RowBuffer(execution.memory());
      supplier.get().forEach(kept::add);
    }
    wasOpened = true;
    rest = kept == null ? supplier.get().iterator() : kept.iterator();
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

  @Override
  public PlanNode describe() {
    return new PlanNode(
        "Computed rows of " + name,
        new PlanNode.Access(name, "system", null, false),
        "",
        List.of());
  }
}
