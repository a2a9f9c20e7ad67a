package io.rowlock.query.exec;

import io.rowlock.engine.tx.View;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.value.Value;

/** COUNT(*) of a whole table, which its tree knows. */
public final class RowCount implements RowSource {
  private final Execution execution;
  private final TableUse use;
  private final int slot;
  private boolean done;

  public RowCount(Execution execution, TableUse use, int slot) {
    this.execution = execution;
    this.use = use;
    this.slot = slot;
  }

  @Override
  public void open() {
    done = false;
  }

  @Override
  public boolean next() {
    if (done) {
      return false;
    }
    View view = execution.plainView();
    execution.checkpoint(view.ownBytes() / Environment.BYTES_PER_WORK);
    execution.frame()[slot] = Value.of(view.rowCount(use.table().tree()));
    done = true;
    return true;
  }

  @Override
  public void close() {}
}
