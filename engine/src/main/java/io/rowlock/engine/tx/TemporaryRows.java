package io.rowlock.engine.tx;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.row.Cursor;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.RowChange;
import io.rowlock.engine.row.RowReader;
import io.rowlock.engine.row.StoredRow;
import io.rowlock.engine.row.TreeId;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One version of all the rows in a session's {@link TemporaryTrees}. Immutable, so it is undone and
 * kept by savepoints just as a transaction's other writes are.
 *
 * @param committed each tree as the session's last transaction left it
 * @param changed those that the open transaction has written, kept apart so that a write copies
 *     only this small map
 * @param bytes an estimate of the heap that the rows take
 */
record TemporaryRows(Map<TreeId, Contents> committed, Map<TreeId, Contents> changed, long bytes)
    implements RowReader {
  static final TemporaryRows NONE = of(Map.of());

  /** The rows of one tree. Its buffer holds no deletes, since nothing lies underneath. */
  record Contents(WriteBuffer rows, long count) {
    static final Contents EMPTY = new Contents(WriteBuffer.EMPTY, 0);
  }

  static TemporaryRows of(Map<TreeId, Contents> committed) {
    return new TemporaryRows(
        committed,
        Map.of(),
        committed.values().stream().mapToLong(each -> each.rows.bytes()).sum());
  }

  /**
   * @param value null to delete the row
   */
  TemporaryRows with(TreeId tree, byte[] key, byte @Nullable [] value) {
    Contents old = contentsOf(tree);
    RowChange replaced = old.rows.get(tree, key);
    if (value == null) {
      return replaced == null
          ? this
          : with(tree, new Contents(old.rows.without(replaced), old.count - 1));
    }
    WriteBuffer rows = old.rows.with(new RowChange(tree, key, null, value), replaced);
    return with(tree, new Contents(rows, old.count + (replaced == null ? 1 : 0)));
  }

  TemporaryRows emptied(TreeId tree) {
    return with(tree, Contents.EMPTY);
  }

  /** The heap that only this version keeps alive, once a later one has had this row replaced. */
  @SuppressWarnings("ReferenceEquality")
  long keptAfterChangeOf(TemporaryRows later, TreeId tree, byte[] key) {
    RowChange row = contentsOf(tree).rows.get(tree, key);
    return row != null && row == later.contentsOf(tree).rows.get(tree, key)
        ? WriteBuffer.sizeOf(row)
        : 0;
  }

  @Override
  public @Nullable StoredRow get(TreeId tree, byte[] key) {
    RowChange row = contentsOf(tree).rows.get(tree, key);
    return row == null ? null : View.rowOf(row);
  }

  @Override
  public Cursor scan(TreeId tree, KeyRange range, Direction direction) {
    return new Scan(contentsOf(tree).rows.scan(tree, range, direction));
  }

  @Override
  public long rowCount(TreeId tree) {
    return contentsOf(tree).count;
  }

  private Contents contentsOf(TreeId tree) {
    Contents contents = changed.get(tree);
    return contents != null ? contents : committed.getOrDefault(tree, Contents.EMPTY);
  }

  private TemporaryRows with(TreeId tree, Contents contents) {
    Map<TreeId, Contents> next = new HashMap<>(changed);
    next.put(tree, contents);
    return new TemporaryRows(
        committed, next, bytes + contents.rows.bytes() - contentsOf(tree).rows.bytes());
  }

  private static final class Scan implements Cursor {
    private final Iterator<RowChange> rows;
    private @Nullable RowChange current;

    Scan(Iterator<RowChange> rows) {
      this.rows = rows;
    }

    @Override
    public boolean next() {
      current = rows.hasNext() ? rows.next() : null;
      return current != null;
    }

    @Override
    public byte[] key() {
      return requireNonNull(current).key();
    }

    @Override
    public StoredRow row() {
      return requireNonNull(View.rowOf(requireNonNull(current)));
    }

    @Override
    public int largeValueBytes() {
      return row().value().length;
    }
  }
}
