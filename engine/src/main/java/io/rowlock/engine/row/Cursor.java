package io.rowlock.engine.row;

/** Walks a range of one tree. One thread at a time; valid while its snapshot is open. */
public interface Cursor {
  /** Moves to the next row, at first to the first. False at the end. */
  boolean next();

  /** The current key, which nobody may change. */
  byte[] key();

  /** The current row. A large value is read only when this is called. */
  StoredRow row();

  /** The size of the current value, without reading it. May be 0 for one that lies in its leaf. */
  int largeValueBytes();
}
