package io.rowlock.query.modify;

import io.rowlock.query.exec.Execution;
import io.rowlock.query.table.TableWriter;
import io.rowlock.query.table.Tables;
import org.jspecify.annotations.Nullable;

/** The one writer of a statement, made when it first writes. */
public final class LazyWriter {
  private final Execution execution;
  private final Tables tables;
  private final boolean checksForeignKeys;
  private @Nullable TableWriter writer;

  public LazyWriter(Execution execution, Tables tables, boolean checksForeignKeys) {
    this.execution = execution;
    this.tables = tables;
    this.checksForeignKeys = checksForeignKeys;
    execution.onClose(() -> writer = null);
  }

  TableWriter writer() {
    if (writer == null) {
      writer = new TableWriter(execution.attempt(), tables, execution, checksForeignKeys);
    }
    return writer;
  }
}
