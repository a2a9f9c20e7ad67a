package io.rowlock.query.exec;

import static java.util.Objects.requireNonNull;

import io.rowlock.query.spill.RowBuffer;
import io.rowlock.sql.value.Value;
import java.util.Collections;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** Runs an input that depends on nothing outside it once, and replays its rows ever after. */
public final class Materialization extends SingleInputOperator {
  private final int[] slots;
  private @Nullable RowBuffer rows;
  private Iterator<Value[]> rest = Collections.emptyIterator();

  public Materialization(Execution execution, RowSource input, int[] slots) {
    super(execution, input);
    this.slots = slots;
  }

  @Override
  public void open() {
    if (rows == null) {
      rows = rowsOf(execution, input, slots);
    }
    rest = rows.iterator();
  }

  static RowBuffer rowsOf(Execution execution, RowSource input, int[] slots) {
    input.open();
    RowBuffer rows = new RowBuffer(execution.memory());
    while (input.next()) {
      rows.add(execution.save(slots));
    }
    input.close();
    return rows;
  }

  /** How many rows there are, once it has been opened. */
  public long size() {
    return requireNonNull(rows).size();
  }

  @Override
  public boolean next() {
    return replayNext(rest, slots);
  }

  @Override
  public void close() {}
}
