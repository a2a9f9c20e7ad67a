package io.rowlock.query.exec;

/**
 * An operator of one execution. It may be opened again after it is closed, and then starts over.
 */
public interface RowSource {
  void open();

  /**
   * Says that opening it is the first thing that its statement does. So it may wait for a lock in
   * the middle of that, and go on from there when the statement opens it once more.
   */
  default void opensFirst() {}

  /**
   * Puts the next row into the operator's slots. False at the end, after which it is not called.
   */
  boolean next();

  void close();
}
