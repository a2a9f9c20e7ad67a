package io.rowlock.query.modify;

import io.rowlock.query.exec.Execution;
import io.rowlock.query.table.TableWriter;
import io.rowlock.query.table.Tables;
import org.jspecify.annotations.Nullable;

/** What one attempt at a write works with. */
public final class Writing {
  final Execution execution;
  final AutoValues autoValues;

  private final Tables tables;
  private final boolean checksForeignKeys;
  private @Nullable TableWriter writer;

  /**
   * @param autoValues the same for every attempt at the statement
   */
  public Writing(
      Execution execution, Tables tables, boolean checksForeignKeys, AutoValues autoValues) {
    this.execution = execution;
    this.tables = tables;
    this.checksForeignKeys = checksForeignKeys;
    this.autoValues = autoValues;
  }

  /** The statement's only one, made when it first writes. */
  TableWriter writer() {
    if (writer == null) {
      writer = new TableWriter(execution.attempt(), tables, execution, checksForeignKeys);
    }
    return writer;
  }
}
