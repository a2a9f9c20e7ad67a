package io.rowlock.engine.row;

import org.jspecify.annotations.Nullable;

/** Something that rows can be read from. A tree that does not exist reads as empty. */
public interface RowReader {
  @Nullable StoredRow get(TreeId tree, byte[] key);

  Cursor scan(TreeId tree, KeyRange range, Direction direction);

  /** The number of rows in the tree, without visiting them. */
  long rowCount(TreeId tree);
}
