package io.rowlock.thinclient.transaction;

import io.rowlock.engine.row.RowReader;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.query.modify.Target;
import io.rowlock.thinclient.cache.EntryKey;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads that take no lock and leave no trace. */
final class SnapshotEntries extends Entries {
  private final RowReader rows;

  SnapshotEntries(Target target, RowReader rows) {
    super(target);
    this.rows = rows;
  }

  @Override
  public @Nullable DataObject read(EntryKey key) {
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
