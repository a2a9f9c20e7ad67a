package io.rowlock.engine.tx;

import io.rowlock.engine.row.RowChange;
import io.rowlock.engine.store.Change;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that a transaction would commit now, and through {@code fallback} all that it might commit
 * after undoing its running statement or rolling back to a savepoint. Immutable.
 *
 * @param temporary null until it writes to a temporary tree
 * @param extras counter raises and tree drops, newest first
 * @param supersededBytes the heap of the changes that only savepoints still keep
 */
record PendingWrites(
    WriteBuffer rows,
    @Nullable TemporaryRows temporary,
    @Nullable Extra extras,
    @Nullable PendingWrites fallback,
    long supersededBytes) {
  static final PendingWrites NOTHING = new PendingWrites(WriteBuffer.EMPTY, null, null, null, 0);

  /** A list of changes that are not to rows. */
  record Extra(Change change, @Nullable Extra earlier) {}

  /** Whether it has nothing for the store. */
  boolean isEmpty() {
    return rows.isEmpty() && extras == null;
  }

  /** An estimate of the heap that it takes. */
  long bytes() {
    return rows.bytes() + supersededBytes;
  }

  /**
   * @param savepoint the rows of the newest savepoint, which keeps what the change replaces in it
   */
  PendingWrites with(RowChange change, @Nullable RowChange replaced, WriteBuffer savepoint) {
    return new PendingWrites(
        rows.with(change, replaced),
        temporary,
        extras,
        fallback,
        supersededBytes + savepoint.keptAfter(change, replaced));
  }

  PendingWrites with(TemporaryRows next, long keptBytes) {
    return new PendingWrites(rows, next, extras, fallback, supersededBytes + keptBytes);
  }

  /** Without the savepoints that are newer than this state, and without what only they kept. */
  PendingWrites releasedTo(@Nullable PendingWrites earlier) {
    long kept = 0;
    for (PendingWrites state = earlier; state != null; state = state.fallback) {
      kept += state.rows.bytes() + (state.temporary == null ? 0 : state.temporary.bytes());
    }
    return new PendingWrites(rows, temporary, extras, earlier, Math.min(supersededBytes, kept));
  }

  PendingWrites withFallback(@Nullable PendingWrites earlier) {
    return new PendingWrites(rows, temporary, extras, earlier, supersededBytes);
  }

  PendingWrites with(Change change) {
    // A run of inserts raises one counter again and again; only the highest value matters.
    if (change instanceof Change.Raise raise
        && extras != null
        && extras.change instanceof Change.Raise last
        && raise.tree().equals(last.tree())
        && Arrays.equals(raise.key(), last.key())) {
      return Long.compareUnsigned(raise.atLeast(), last.atLeast()) <= 0
          ? this
          : new PendingWrites(
              rows, temporary, new Extra(raise, extras.earlier), fallback, supersededBytes);
    }
    return new PendingWrites(rows, temporary, new Extra(change, extras), fallback, supersededBytes);
  }

  List<Change> changes() {
    List<Change> changes = new ArrayList<>();
    rows.forEach(
        row -> {
          byte[] after = row.after();
          if (after != null) {
            changes.add(new Change.Put(row.tree(), row.key(), after));
          } else if (row.before() != null) {
            changes.add(new Change.Delete(row.tree(), row.key()));
          }
        });
    int firstExtra = changes.size();
    for (Extra extra = extras; extra != null; extra = extra.earlier) {
      changes.add(extra.change);
    }
    Collections.reverse(changes.subList(firstExtra, changes.size()));
    return changes;
  }
}
