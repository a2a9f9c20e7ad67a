package io.rowlock.engine.tx;

import io.rowlock.engine.row.Cursor;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.RowChange;
import io.rowlock.engine.row.RowReader;
import io.rowlock.engine.row.StoredRow;
import io.rowlock.engine.row.TreeId;
import io.rowlock.engine.store.Snapshot;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * A snapshot under the writes that a transaction had made when the view was opened. It stays the
 * same, and readable, until it is closed, even if the transaction goes on or ends.
 */
public final class View implements RowReader, AutoCloseable {
  /** An estimate counts no more of the rows that are not in the store. */
  private static final int MAX_COUNTED = 256;

  private final Snapshot snapshot;
  private final WriteBuffer own;
  private final TemporaryRows temporary;
  private final WorkMeter meter;

  View(Snapshot snapshot, WriteBuffer own, TemporaryRows temporary, WorkMeter meter) {
    this.meter = meter;
    this.snapshot = snapshot;
    this.own = own;
    this.temporary = temporary;
  }

  /** The committed state underneath. The view closes it. */
  public Snapshot snapshot() {
    return snapshot;
  }

  @Override
  public @Nullable StoredRow get(TreeId tree, byte[] key) {
    if (tree.isTemporary()) {
      return temporary.get(tree, key);
    }
    RowChange change = own.get(tree, key);
    return change == null ? snapshot.get(tree, key) : rowOf(change);
  }

  @Override
  public Cursor scan(TreeId tree, KeyRange range, Direction direction) {
    if (tree.isTemporary()) {
      return temporary.scan(tree, range, direction);
    }
    return own.isEmpty() || !own.scan(tree, range, direction).hasNext()
        ? snapshot.scan(tree, range, direction)
        : new MergedCursor(snapshot, own, tree, range, direction, meter);
  }

  @Override
  public long rowCount(TreeId tree) {
    if (tree.isTemporary()) {
      return temporary.rowCount(tree);
    }
    long count = snapshot.rowCount(tree);
    Iterator<RowChange> changes = own.scan(tree, KeyRange.ALL, Direction.ASCENDING);
    while (changes.hasNext()) {
      RowChange change = changes.next();
      meter.add(1);
      count +=
          (change.after() == null ? 0 : 1) - (snapshot.get(tree, change.key()) == null ? 0 : 1);
    }
    return count;
  }

  /** About how many rows the range has, at a cost that does not grow with them. */
  public long estimateRows(TreeId tree, KeyRange range) {
    int counted = 0;
    if (tree.isTemporary()) {
      Cursor rows = temporary.scan(tree, range, Direction.ASCENDING);
      while (counted < MAX_COUNTED && rows.next()) {
        counted++;
      }
      return counted < MAX_COUNTED ? counted : temporary.rowCount(tree);
    }
    long added = 0;
    if (!own.isEmpty()) {
      Iterator<RowChange> changes = own.scan(tree, range, Direction.ASCENDING);
      for (; counted < MAX_COUNTED && changes.hasNext(); counted++) {
        added += changes.next().before() == null ? 1 : 0;
      }
    }
    return added + snapshot.estimateRows(tree, range);
  }

  /** The size of the transaction's writes, with which the cost of {@link #rowCount} grows. */
  public long ownBytes() {
    return own.bytes();
  }

  /** Another handle on the same rows, to be closed separately. */
  public View share() {
    return new View(snapshot.share(meter), own, temporary, meter);
  }

  @Override
  public void close() {
    snapshot.close();
  }

  static @Nullable StoredRow rowOf(RowChange change) {
    byte[] after = change.after();
    return after == null ? null : new StoredRow(after, StoredRow.UNCOMMITTED);
  }
}
