package io.rowlock.query.modify;

import io.rowlock.query.exec.RowSource;

/** What a write does with the rows that its plan finds. It is immutable. */
public interface Modification {
  /**
   * @param input has locked its rows by the time it gives the first
   * @param onRow called for each row written, with the row in its table's slots
   */
  Changes run(Writing writing, RowSource input, Runnable onRow);

  /** For EXPLAIN. */
  String describe();
}
