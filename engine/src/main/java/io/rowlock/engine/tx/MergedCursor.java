package io.rowlock.engine.tx;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.row.Cursor;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.RowChange;
import io.rowlock.engine.row.StoredRow;
import java.util.Arrays;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** Committed rows with a transaction's own changes laid over them. */
final class MergedCursor implements Cursor {
  private final Cursor committed;
  private final Iterator<RowChange> changes;
  private final int sign;

  private @Nullable RowChange nextChange;
  private boolean committedIsSpent = true;
  private boolean committedHasRow;

  /** The current row if it is the transaction's own; otherwise it is the committed cursor's. */
  private @Nullable RowChange current;

  MergedCursor(Cursor committed, Iterator<RowChange> changes, Direction direction) {
    this.committed = committed;
    this.changes = changes;
    this.sign = direction == Direction.ASCENDING ? 1 : -1;
    this.nextChange = changes.next();
  }

  @Override
  public boolean next() {
    while (true) {
      if (committedIsSpent) {
        committedHasRow = committed.next();
      }
      RowChange change = nextChange;
      int order = order(change);
      committedIsSpent = committedHasRow && order <= 0;
      if (change == null || order < 0) {
        current = null;
        return committedHasRow;
      }
      nextChange = changes.hasNext() ? changes.next() : null;
      if (change.after() != null) {
        current = change;
        return true;
      }
    }
  }

  /** Negative if the committed row comes before the change. */
  private int order(@Nullable RowChange change) {
    if (change == null) {
      return -1;
    }
    return committedHasRow
        ? sign * Integer.signum(Arrays.compareUnsigned(committed.key(), change.key()))
        : 1;
  }

  @Override
  public byte[] key() {
    return current == null ? committed.key() : current.key();
  }

  @Override
  public StoredRow row() {
    return current == null ? committed.row() : requireNonNull(View.rowOf(current));
  }

  @Override
  public int largeValueBytes() {
    return current == null ? committed.largeValueBytes() : requireNonNull(current.after()).length;
  }
}
