package io.rowlock.query.exec;

import io.rowlock.sql.value.Value;
import java.util.Iterator;

/** An operator with one input, which it opens and closes with itself. */
abstract class SingleInputOperator implements RowSource {
  final Execution execution;
  final RowSource input;

  SingleInputOperator(Execution execution, RowSource input) {
    this.execution = execution;
    this.input = input;
  }

  @Override
  public void opensFirst() {
    input.opensFirst();
  }

  @Override
  public void open() {
    input.open();
  }

  @Override
  public void close() {
    input.close();
  }

  /** Puts the next of some saved rows back into its slots. False if there is none. */
  final boolean replayNext(Iterator<Value[]> saved, int[] slots) {
    if (!saved.hasNext()) {
      return false;
    }
    execution.checkpoint(1);
    execution.restore(slots, saved.next());
    return true;
  }
}
