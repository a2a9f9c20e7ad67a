package io.rowlock.engine.store;

import io.rowlock.engine.row.RowChange;
import java.util.List;

/**
 * Hears what commits do to one tree. All followers are called on one thread, in commit order, so
 * none may block.
 */
public interface CommitFollower {
  /**
   * Tells of the puts and deletes of a commit that is durable and published. Raises and drops are
   * left out. All followers of the tree share the list and its arrays.
   */
  void committed(long commit, List<RowChange> changes);

  /**
   * Comes in place of commits that cannot be told, because the followers fell too far behind or the
   * old rows could not be read. It also comes after {@link #committed} has thrown.
   */
  void missed();
}
