package io.rowlock.thinclient.transaction;

import io.rowlock.engine.row.PageMissListener;
import io.rowlock.engine.row.RowReader;
import io.rowlock.engine.tx.Attempt;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.query.layout.EntryKey;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads that take no lock and leave no trace. */
final class SnapshotEntries extends Entries {
  /** Ends a read that is in no step, and has turned out too long for the connection's thread. */
  static final class NeedsWorker extends RuntimeException {
    private static final long serialVersionUID = 1;

    private NeedsWorker() {
      super(null, null, false, false);
    }
  }

  /** For a read that is in no step: the connection's thread does not wait for the disk. */
  static final PageMissListener ONLY_QUICK_READS =
      diskIsSlow -> {
        if (diskIsSlow) {
          throw new NeedsWorker();
        }
      };

  private final RowReader rows;
  private final @Nullable Attempt attempt;

  SnapshotEntries(Context target, RowReader rows, @Nullable Attempt attempt) {
    super(target);
    this.rows = rows;
    this.attempt = attempt;
  }

  @Override
  void requireWorker() {
    if (attempt == null) {
      throw new NeedsWorker();
    }
    attempt.requireWorker();
  }

  @Override
  @Nullable DataObject find(EntryKey key) {
    return cache.valueIn(rows.get(cache.table().tree(), key.row()), nowMillis);
  }

  @Override
  public DataObject readForWrite(EntryKey key) {
    throw onlyReads();
  }

  @Override
  public void put(EntryKey key, DataObject value) {
    throw onlyReads();
  }

  @Override
  public boolean remove(EntryKey key) {
    throw onlyReads();
  }

  @Override
  public void forEachKey(Consumer<EntryKey> action) {
    throw onlyReads();
  }

  private static IllegalStateException onlyReads() {
    return new IllegalStateException("The request said that it only reads single keys");
  }
}
