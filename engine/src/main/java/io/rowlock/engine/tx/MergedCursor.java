package io.rowlock.engine.tx;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.row.Cursor;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.RowChange;
import io.rowlock.engine.row.StoredRow;
import io.rowlock.engine.row.TreeId;
import io.rowlock.engine.store.Snapshot;
import java.util.Arrays;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** Committed rows with a transaction's own changes laid over them. */
final class MergedCursor implements Cursor {
  /** A scan that starts with so many rows which the transaction has changed remembers them. */
  private static final int LONG_RUN = 16;

  private final Snapshot snapshot;
  private final WriteBuffer own;
  private final TreeId tree;
  private final KeyRange range;
  private final Direction direction;
  private final WorkMeter meter;
  private final Iterator<RowChange> ownRows;
  private final ShadowedRanges.@Nullable Range known;

  private Cursor committed;

  /** What lies past the known range, while the cursor is still in that. */
  private @Nullable KeyRange rest;

  private @Nullable RowChange nextOwn;
  private boolean started;
  private boolean committedIsSpent = true;
  private boolean committedHasRow;

  /** The current row if it is the transaction's own; otherwise it is the committed cursor's. */
  private @Nullable RowChange current;

  MergedCursor(
      Snapshot snapshot,
      WriteBuffer own,
      TreeId tree,
      KeyRange range,
      Direction direction,
      WorkMeter meter) {
    this.snapshot = snapshot;
    this.own = own;
    this.tree = tree;
    this.range = range;
    this.direction = direction;
    this.meter = meter;
    this.ownRows = own.scanRows(tree, range, direction);
    this.nextOwn = ownRows.hasNext() ? ownRows.next() : null;
    this.known = own.shadowed.atStartOf(tree, range, direction, snapshot.generation());
    if (known == null) {
      committed = snapshot.scan(tree, range, direction);
    } else {
      KeyRange head = range.intersect(known.keys());
      committed = snapshot.scanChanged(tree, head, direction, known.generation());
      byte[] until = head.until();
      rest =
          isAscending()
              ? (until == null ? null : new KeyRange(until, range.until()))
              : new KeyRange(range.from(), head.from());
    }
  }

  @Override
  public boolean next() {
    if (committedIsSpent) {
      committedHasRow = nextUnchangedRow();
    }
    RowChange change = nextOwn;
    committedIsSpent =
        committedHasRow
            && (change == null
                || Arrays.compareUnsigned(committed.key(), change.key()) < 0 == isAscending());
    current = committedIsSpent ? null : change;
    if (current != null) {
      nextOwn = ownRows.hasNext() ? ownRows.next() : null;
    }
    return committedIsSpent || current != null;
  }

  /** Moves to the next committed row that the transaction has not changed. */
  private boolean nextUnchangedRow() {
    int passed = 0;
    boolean found;
    while ((found = nextCommitted()) && own.get(tree, committed.key()) != null) {
      passed++;
      meter.add(1);
    }
    if (!started && passed >= LONG_RUN) {
      KeyRange keys =
          !found
              ? range
              : isAscending()
                  ? new KeyRange(range.from(), committed.key())
                  : new KeyRange(KeyRange.after(committed.key()), range.until());
      own.shadowed =
          own.shadowed.with(new ShadowedRanges.Range(tree, keys, snapshot.generation()), known);
    }
    started = true;
    return found;
  }

  private boolean nextCommitted() {
    while (!committed.next()) {
      if (rest == null || rest.isEmpty()) {
        return false;
      }
      committed = snapshot.scan(tree, rest, direction);
      rest = null;
    }
    return true;
  }

  private boolean isAscending() {
    return direction == Direction.ASCENDING;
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
