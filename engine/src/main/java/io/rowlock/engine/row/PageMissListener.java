package io.rowlock.engine.row;

/** Hears, on the reading thread, that a read is about to go to the data file. */
@FunctionalInterface
public interface PageMissListener {
  PageMissListener NONE = diskIsSlow -> {};

  /**
   * Comes before each node or large value that no cache holds. It may throw to unwind the read,
   * which can then be tried again, even on the same cursor.
   *
   * @param diskIsSlow whether a recent read had to wait for the device, so that this one may too
   */
  void beforeRead(boolean diskIsSlow);

  /** Comes before a value that has pages of its own is given, cached or not. It may throw too. */
  default void beforeLargeValue(int bytes) {}
}
