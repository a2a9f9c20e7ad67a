package io.rowlock.engine.store;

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
