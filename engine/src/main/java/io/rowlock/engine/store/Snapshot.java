package io.rowlock.engine.store;

import io.rowlock.engine.row.Cursor;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.PageMissListener;
import io.rowlock.engine.row.RowReader;
import io.rowlock.engine.row.TreeId;
import java.util.List;

/** Every tree as one commit left it. Any thread may read it until it is closed. */
public interface Snapshot extends RowReader, AutoCloseable {
  /** The newest commit that it shows; 0 in a new store. */
  long commit();

  /** The commit that last changed the tree, or 0 if the tree does not exist. */
  long lastChange(TreeId tree);

  /** Orders the states of this store until it is closed, for {@link #scanChanged}. */
  long generation();

  /**
   * As {@link #scan}, but it passes over the nodes that an older state has too. So it gives every
   * row that has been written since, with its neighbours, at a cost that follows those writes.
   */
  Cursor scanChanged(TreeId tree, KeyRange range, Direction direction, long sinceGeneration);

  /** About how many rows the range has, from a few descents of the tree. */
  long estimateRows(TreeId tree, KeyRange range);

  /** The values of up to so many rows from all over the tree. Large ones are left out. */
  List<byte[]> sample(TreeId tree, int count);

  /** The trees that exist. */
  List<TreeId> trees();

  /** Another handle on the same state, to be closed separately. */
  default Snapshot share() {
    return share(PageMissListener.NONE);
  }

  /** The same, for a reader who wants to hear of its page misses. */
  Snapshot share(PageMissListener listener);

  /** Closing twice is harmless. */
  @Override
  void close();
}
