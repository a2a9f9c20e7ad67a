package io.rowlock.engine.tx;

import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.RowChange;
import io.rowlock.engine.row.TreeId;
import java.util.List;

/** What a locking statement looked for in one table, asked about other transactions' writes. */
public interface Condition {
  /**
   * Where a statement looked.
   *
   * @param index the table's own tree, or one whose entries have rows' keys as their values
   * @param ranges disjoint. A row that has no entry in them does not meet the condition
   */
  record Extent(TreeId table, TreeId index, List<KeyRange> ranges) {
    public static Extent whole(TreeId table) {
      return new Extent(table, table, List.of(KeyRange.ALL));
    }

    boolean isPrimary() {
      return table.equals(index);
    }
  }

  /** Every write to the table disturbs it. */
  record AnyRow(TreeId table) implements Condition {
    @Override
    public Extent extent() {
      return Extent.whole(table);
    }

    @Override
    public boolean disturbedBy(RowChange change) {
      return true;
    }

    @Override
    public boolean mindsLosses() {
      return true;
    }

    @Override
    public long bytes() {
      return 0;
    }
  }

  Extent extent();

  /**
   * Whether this change to a row of the table could give the statement a row that it did not get.
   * Any thread calls it, one at a time: it must be pure and must not throw.
   */
  boolean disturbedBy(RowChange change);

  /** Whether a row that leaves the extent can disturb it. */
  boolean mindsLosses();

  /** The heap that it keeps alive, besides its extent. */
  long bytes();
}
