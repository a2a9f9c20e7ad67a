package io.rowlock.query.layout;

import io.rowlock.protocol.thin.data.DataObject;
import java.util.Arrays;
import java.util.Comparator;

/**
 * A key, and where its entry is.
 *
 * @param row the key of the row in the cache's table, which is also what is locked
 */
public record EntryKey(DataObject object, byte[] row) {
  /** The order in which several keys are locked, so that such requests cannot deadlock. */
  public static final Comparator<EntryKey> LOCK_ORDER =
      (a, b) -> Arrays.compareUnsigned(a.row, b.row);
}
