package io.rowlock.engine.tx;

import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.RowChange;

/** What a locking statement looked for in one tree, asked about other transactions' writes. */
public interface Condition {
  /** Disturbed by every write. */
  Condition ANY_ROW =
      new Condition() {
        @Override
        public KeyRange range() {
          return KeyRange.ALL;
        }

        @Override
        public boolean disturbedBy(RowChange change) {
          return true;
        }
      };

  /** No change outside this range disturbs it. */
  KeyRange range();

  /**
   * Whether the change could give the statement a row that it did not get. Called by any thread,
   * under a latch: it must be pure and must not throw.
   */
  boolean disturbedBy(RowChange change);
}
