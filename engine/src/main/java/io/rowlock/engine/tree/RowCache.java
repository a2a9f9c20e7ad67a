package io.rowlock.engine.tree;

import io.rowlock.engine.row.StoredRow;
import io.rowlock.engine.row.TreeId;
import org.jspecify.annotations.Nullable;

/**
 * Answers point reads that would otherwise read a leaf's page. Any thread may call it.
 *
 * <p>The stamp is the birth of the leaf that holds the key. A generation has just one such leaf, so
 * two snapshots that find the same stamp hold the same version of the row, and commits need not
 * tell the cache anything.
 */
public interface RowCache {
  RowCache NONE =
      new RowCache() {
        @Override
        public @Nullable StoredRow get(TreeId tree, byte[] key, long stamp) {
          return null;
        }

        @Override
        public void offer(TreeId tree, byte[] key, long stamp, StoredRow row) {}
      };

  @Nullable StoredRow get(TreeId tree, byte[] key, long stamp);

  /** Tells of a row that had to be read from its page while the node cache was full. */
  void offer(TreeId tree, byte[] key, long stamp, StoredRow row);
}
