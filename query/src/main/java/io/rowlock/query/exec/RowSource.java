package io.rowlock.query.exec;

/** An operator. It may be opened again after it is closed, and then starts over. */
public interface RowSource {
  void open();

  /**
   * Puts the next row into the operator's slots. False at the end, after which it is not called.
   */
  boolean next();

  void close();

  PlanNode describe();
}
