package io.rowlock.query.table;

import io.rowlock.engine.row.Cursor;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.RowReader;
import io.rowlock.engine.row.StoredRow;
import io.rowlock.sql.value.Value;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Compares a table's rows with its keys and indexes. */
public final class IndexCheck {
  private IndexCheck() {}

  /**
   * Each row must lie under its own key and have its entries in every index. Since each index must
   * also have no more entries than that, none can be stray.
   *
   * @param onRow is run for each row
   * @return the first disagreement, or null if there is none
   */
  public static @Nullable String firstFault(Table table, RowReader store, Runnable onRow) {
    // An index that another release built by other rules is no fault: the next start rebuilds it.
    List<Index> indexes =
        table.secondaryIndexes().stream()
            .filter(index -> index.definition().isUsable(table.definition().columns()))
            .toList();
    long[] entries = new long[indexes.size()];
    Cursor rows = store.scan(table.tree(), KeyRange.ALL, Direction.ASCENDING);
    for (long number = 1; rows.next(); number++) {
      Value[] row = table.decodeEssential(rows.row().value());
      if (!Arrays.equals(table.primaryKey().keyOf(row), rows.key())) {
        return "row " + number + " is not stored under its primary key";
      }
      for (int i = 0; i < entries.length; i++) {
        Index index = indexes.get(i);
        for (Index.Entry entry : index.entriesOf(row, 0, rows.key())) {
          StoredRow found = store.get(index.tree(), entry.key());
          if (found == null || !Arrays.equals(found.value(), rows.key())) {
            return "index " + index.definition().name() + " lacks an entry for row " + number;
          }
          entries[i]++;
        }
      }
      onRow.run();
    }
    for (int i = 0; i < entries.length; i++) {
      if (store.rowCount(indexes.get(i).tree()) != entries[i]) {
        return "index " + indexes.get(i).definition().name() + " has entries that no row has";
      }
    }
    return null;
  }
}
