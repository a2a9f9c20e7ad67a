package io.rowlock.query.modify;

import io.rowlock.query.exec.PlanNode;

/** A planned write. */
public interface Modification {
  /**
   * @param autoValues the same for every attempt at the statement
   * @param onRow called for each row written, with the row in its table's slots
   */
  Changes run(AutoValues autoValues, Runnable onRow);

  PlanNode describe();
}
