package io.rowlock.query.table;

import io.rowlock.engine.row.Cursor;
import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.sql.value.Value;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Reads some of a table's columns from the entries of a secondary index. Thread-safe. */
public final class EntryDecoder {
  private final Index index;
  private final Index primaryKey;
  private final boolean[] fromKey;
  private final boolean[] fromRowKey;

  /**
   * @param wanted among the {@link #readableColumns}
   */
  public EntryDecoder(Table table, Index index, BitSet wanted) {
    this.index = index;
    this.primaryKey = table.primaryKey();
    BitSet left = (BitSet) wanted.clone();
    fromKey = take(index, left);
    fromRowKey = take(primaryKey, left);
  }

  /** Those that the index's entries give without their rows. */
  public static BitSet readableColumns(Table table, Index index) {
    BitSet columns = index.readableColumns();
    columns.or(table.primaryKey().readableColumns());
    return columns;
  }

  /** Puts column {@code i} at {@code into[offset + i]}, and leaves the other slots alone. */
  public void decode(Cursor entry, Value[] into, int offset) {
    if (fromKey.length > 0) {
      index.read(entry.key(), fromKey, into, offset);
    }
    if (fromRowKey.length > 0) {
      primaryKey.read(entry.row().value(), fromRowKey, into, offset);
    }
  }

  /**
   * Which of the index's first parts to read. Their columns are taken out of those that are left.
   */
  private static boolean[] take(Index index, BitSet left) {
    BitSet readable = index.readableColumns();
    List<IndexDefinition.Part> parts = index.definition().parts();
    boolean[] wanted = new boolean[parts.size()];
    int count = 0;
    for (int part = 0; part < wanted.length; part++) {
      int column = parts.get(part).column();
      if (left.get(column) && readable.get(column)) {
        left.clear(column);
        wanted[part] = true;
        count = part + 1;
      }
    }
    return Arrays.copyOf(wanted, count);
  }
}
