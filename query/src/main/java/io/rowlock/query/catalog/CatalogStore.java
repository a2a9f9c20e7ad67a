package io.rowlock.query.catalog;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.row.Cursor;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.RowChange;
import io.rowlock.engine.row.StoredRow;
import io.rowlock.engine.store.Change;
import io.rowlock.engine.store.ChangedKeys;
import io.rowlock.engine.store.Snapshot;
import io.rowlock.engine.store.Store;
import io.rowlock.engine.tx.Attempt;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The catalog's tree. Definitions are rows like any other, so DDL is a transaction: atomic, durable
 * and in the log. Thread-safe.
 */
public final class CatalogStore {
  private static final byte[] ID_COUNTER = {'i'};

  /**
   * An entry counts for so much heap, and more for each stored byte. That covers its compiled
   * table.
   */
  private static final int ENTRY_BYTES = 2048;

  private static final int EXPANSION = 3;

  private final Store store;
  private final long limitBytes;
  private final AtomicLong lastId;
  private final ChangedKeys changedKeys;
  private volatile Catalog newest = new Catalog();

  /** The commit of the snapshot that {@link #newest} was read from. Guarded by this. */
  private long readAt;

  /**
   * @param limitBytes the heap past which {@link #requireRoom} refuses. What is stored is read,
   *     however much it is.
   */
  public CatalogStore(Store store, long limitBytes) {
    this.limitBytes = limitBytes;
    this.store = store;
    this.changedKeys = store.recordChangedKeys(SystemTrees.CATALOG);
    try (Snapshot snapshot = store.snapshot()) {
      StoredRow counter = snapshot.get(SystemTrees.COUNTERS, ID_COUNTER);
      lastId =
          new AtomicLong(
              counter == null
                  ? SystemTrees.FIRST_USER_ID - 1
                  : ByteBuffer.wrap(counter.value()).getLong());
    }
  }

  /** The newest committed catalog. */
  public Catalog current() {
    try (Snapshot snapshot = store.snapshot()) {
      Catalog known = newest;
      return snapshot.lastChange(SystemTrees.CATALOG) <= known.version() ? known : load(snapshot);
    }
  }

  /** An id for a table or a tree. It must be {@link #keepIds kept} by each commit that uses it. */
  public long newId() {
    return lastId.incrementAndGet();
  }

  /** The change that stops a restarted server from giving out again the ids given out so far. */
  public Change.Raise keepIds() {
    return new Change.Raise(SystemTrees.COUNTERS, ID_COUNTER, lastId.get());
  }

  /**
   * The lock that DDL takes on a name: exclusive to make, change or drop, shared to work inside.
   */
  public static LockKey lockOnSchema(String schema) {
    return LockKey.name(CatalogCodec.schemaKey(schema));
  }

  /**
   * Whoever changes a definition, an account or a stored variable takes an intention lock on it.
   */
  public static LockKey lockOnAll() {
    return LockKey.name(new byte[0]);
  }

  public static LockKey lockOnRelation(ObjectName name) {
    return LockKey.name(CatalogCodec.relationKey(name));
  }

  public static LockKey lockOnProcedure(ObjectName name) {
    return LockKey.name(CatalogCodec.procedureKey(name));
  }

  /**
   * Fails if putting one entry in the place of another would take the catalog past its limit. A
   * change that does not add to it never fails.
   */
  public void requireRoom(@Nullable CatalogEntry old, CatalogEntry now) {
    long growth = heapBytesOf(now) - (old == null ? 0 : heapBytesOf(old));
    if (growth > 0 && current().heapBytes() + growth > limitBytes) {
      throw CatalogError.FULL.error(limitBytes);
    }
  }

  /** The heap that an entry counts for, with its compiled form. */
  public static long heapBytesOf(CatalogEntry entry) {
    return heapBytesOf(CatalogCodec.encode(entry));
  }

  /** Adds or replaces the entry of this name. The caller holds the name's exclusive lock. */
  public void put(Attempt attempt, CatalogEntry entry) {
    byte[] encoded = CatalogCodec.encode(entry);
    // Printed, a definition may pass a limit of the parsers that it kept to as it was written. One
    // such row would make the whole catalog unreadable, so it must fail its statement instead.
    var unused = CatalogCodec.decode(encoded);
    write(attempt, CatalogCodec.keyOf(entry), encoded);
    Change.Raise ids = keepIds();
    attempt.raise(ids.tree(), ids.key(), ids.atLeast());
  }

  /** Removes the entry, but not a table's trees. The caller holds the name's exclusive lock. */
  public void remove(Attempt attempt, CatalogEntry entry) {
    write(attempt, CatalogCodec.keyOf(entry), null);
  }

  /** What became of a table in a commit that changed these rows of the catalog; null if it went. */
  public static @Nullable TableDefinition tableAfter(
      TableDefinition table, List<RowChange> changes) {
    byte[] key = CatalogCodec.keyOf(table);
    if (changes.stream().noneMatch(change -> Arrays.equals(change.key(), key))) {
      return table;
    }
    for (RowChange change : changes) {
      byte[] stored = change.after();
      if (stored != null
          && CatalogCodec.decode(stored) instanceof TableDefinition now
          && now.id() == table.id()) {
        return now;
      }
    }
    return null;
  }

  private static void write(Attempt attempt, byte[] key, byte @Nullable [] value) {
    StoredRow old = attempt.current(SystemTrees.CATALOG, key);
    attempt.write(SystemTrees.CATALOG, key, old == null ? null : old.value(), value);
  }

  /** Reads only the rows that have changed, whoever committed them. */
  private synchronized Catalog load(Snapshot snapshot) {
    Catalog known = newest;
    long version = snapshot.lastChange(SystemTrees.CATALOG);
    if (version <= known.version()) {
      return known;
    }
    List<Catalog.Stored> removed = new ArrayList<>();
    List<Catalog.Stored> added = new ArrayList<>();
    Collection<byte[]> changed = changedKeys.after(readAt);
    for (byte[] key : changed != null ? changed : allKeys(known, snapshot)) {
      Catalog.Stored old = known.stored(key);
      StoredRow row = snapshot.get(SystemTrees.CATALOG, key);
      if (old != null && row != null && old.commit() == row.commit()) {
        continue;
      }
      if (old != null) {
        removed.add(old);
      }
      if (row != null) {
        added.add(
            new Catalog.Stored(
                key, CatalogCodec.decode(row.value()), row.commit(), heapBytesOf(row.value())));
      }
    }
    Catalog loaded = known.with(version, removed, added);
    newest = loaded;
    readAt = snapshot.commit();
    return loaded;
  }

  private static Collection<byte[]> allKeys(Catalog known, Snapshot snapshot) {
    Set<byte[]> keys = new TreeSet<>(Arrays::compareUnsigned);
    keys.addAll(known.keys());
    Cursor rows = snapshot.scan(SystemTrees.CATALOG, KeyRange.ALL, Direction.ASCENDING);
    while (rows.next()) {
      keys.add(rows.key());
    }
    return keys;
  }

  private static long heapBytesOf(byte[] stored) {
    return ENTRY_BYTES + (long) EXPANSION * stored.length;
  }
}
