package io.rowlock.thinclient.transaction;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.lock.LockMode;
import io.rowlock.engine.lock.WaitPolicy;
import io.rowlock.engine.row.StoredRow;
import io.rowlock.engine.tx.Attempt;
import io.rowlock.engine.tx.View;
import io.rowlock.protocol.thin.ExpiryPolicy;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.layout.Entry;
import io.rowlock.query.layout.EntryKey;
import io.rowlock.query.table.Index;
import io.rowlock.query.table.Table;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.value.Value;
import io.rowlock.thinclient.cache.Cache;
import io.rowlock.thinclient.cache.Caches;
import io.rowlock.thinclient.reply.Refusal;
import java.util.Comparator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What an optimistic transaction has read and written, held without locks until it commits. It is
 * used by the transaction's steps, one at a time, and a step changes it only as its last act.
 */
final class OptimisticBuffer {
  private static final int OVERHEAD_BYTES = 160;

  /** An entry's place. Their order is that of locking, the same for all transactions. */
  record Place(Cache cache, EntryKey key) {
    static final Comparator<Place> ORDER =
        Comparator.<Place>comparingLong(place -> place.cache.definition().id())
            .thenComparing(Place::key, EntryKey.LOCK_ORDER);
  }

  /**
   * The first read of an entry.
   *
   * @param commit that of the row, if it has a value
   */
  record Read(@Nullable DataObject value, long commit) {}

  /**
   * The last write of an entry.
   *
   * @param value as it was sent, or null for a removal
   * @param shown as a read would give it back
   */
  record Written(@Nullable DataObject value, @Nullable DataObject shown, ExpiryPolicy policy) {}

  final NavigableMap<Place, Read> reads = new TreeMap<>(Place.ORDER);
  final NavigableMap<Place, Written> writes = new TreeMap<>(Place.ORDER);

  private final Caches caches;
  private final ExpiryUpdates expiries;
  private final boolean serializable;
  private long bytes;

  OptimisticBuffer(Caches caches, ExpiryUpdates expiries, boolean serializable) {
    this.caches = caches;
    this.expiries = expiries;
    this.serializable = serializable;
  }

  /** Takes over what one request read and wrote. Fails, unchanged, if it would grow too large. */
  void add(Map<Place, Read> newReads, Map<Place, Written> newWrites, Attempt attempt) {
    long total = bytes;
    for (Map.Entry<Place, Read> read : newReads.entrySet()) {
      total += sizeOf(read.getKey(), read.getValue().value);
    }
    for (Map.Entry<Place, Written> write : newWrites.entrySet()) {
      Written replaced = writes.get(write.getKey());
      total +=
          sizeOf(write.getKey(), write.getValue().value)
              - (replaced == null ? 0 : sizeOf(write.getKey(), replaced.value));
    }
    attempt.holdOutside(total);
    bytes = total;
    reads.putAll(newReads);
    writes.putAll(newWrites);
  }

  /**
   * The step before the commit. A serializable transaction waits for no row, as Ignite's does not
   * wait for a pessimistic one, and checks under its locks that what it read is still the newest.
   */
  boolean prepare(Attempt attempt) {
    if (serializable) {
      NavigableMap<Place, LockMode> needed = new TreeMap<>(Place.ORDER);
      reads.keySet().forEach(place -> needed.put(place, LockMode.SHARED));
      writes.keySet().forEach(place -> needed.put(place, LockMode.EXCLUSIVE));
      needed.forEach(
          (place, mode) -> {
            lockTable(place.cache, attempt);
            if (attempt.lock(
                    LockKey.row(place.cache.table().tree(), place.key.row()), mode, WaitPolicy.SKIP)
                == null) {
              throw Refusal.failed(
                  "Failed to prepare transaction (lock conflict): [key=%s, cache=%s]",
                  place.key.object(), place.cache.name());
            }
          });
      validate(attempt);
    }
    return apply(attempt);
  }

  /** Locks and writes what is buffered. */
  boolean apply(Attempt attempt) {
    long now = caches.nowMillis();
    LockingEntries entries = null;
    for (Map.Entry<Place, Written> write : writes.entrySet()) {
      Place place = write.getKey();
      if (entries == null || entries.cache.definition().id() != place.cache.definition().id()) {
        lockTable(place.cache, attempt);
        entries =
            new LockingEntries(
                new Entries.Context(place.cache, ExpiryPolicy.NONE, now, expiries),
                attempt,
                caches,
                false,
                WaitPolicy.WAIT);
      }
      DataObject value = write.getValue().value;
      if (value == null) {
        entries.remove(place.key);
      } else {
        entries.put(place.key, value, write.getValue().policy);
      }
    }
    return true;
  }

  /** Says that the writes have been applied, and are now the engine's to keep. */
  void forgetWrites() {
    writes.forEach((place, write) -> bytes -= sizeOf(place, write.value));
    writes.clear();
  }

  /**
   * Lays the buffered writes over the tables and their indexes, with no lock and no check, for a
   * query to read. The caller must undo them before the transaction commits.
   *
   * @return the commits of the rows whose index entries it hid, for {@link #isUnchanged}
   */
  Map<Place, Long> show(Attempt attempt) {
    Map<Place, Long> covered = new TreeMap<>(Place.ORDER);
    Environment env = new LockingEntries.WriteEnvironment(attempt, caches, caches.nowMillis());
    writes.forEach(
        (place, write) -> {
          requireUnchanged(place.cache);
          Table table = place.cache.table();
          byte[] key = place.key.row();
          StoredRow old = attempt.current(table.tree(), key);
          if (!table.secondaryIndexes().isEmpty()) {
            covered.put(place, commitOf(old));
          }
          Value[] row =
              write.value == null
                  ? null
                  : place
                      .cache
                      .layout()
                      .rowOf(place.key.object(), new Entry(write.value, Entry.NEVER), env);
          attempt.write(
              table.tree(),
              key,
              old == null ? null : old.value(),
              row == null ? null : table.encode(row));
          for (Index index : table.secondaryIndexes()) {
            if (old != null) {
              index
                  .entriesOf(table.decodeEssential(old.value()), 0, key)
                  .forEach(entry -> attempt.write(index.tree(), entry.key(), key, null));
            }
            if (row != null) {
              index
                  .entriesOf(row, 0, key)
                  .forEach(entry -> attempt.write(index.tree(), entry.key(), null, key));
            }
          }
        });
    return covered;
  }

  /** If another commit has changed a covered row, a query may have met it twice in an index. */
  static boolean isUnchanged(Map<Place, Long> covered, Attempt attempt) {
    return covered.entrySet().stream()
        .allMatch(
            row ->
                row.getValue()
                    == commitOf(
                        attempt.newest(row.getKey().cache.table().tree(), row.getKey().key.row())));
  }

  private static long commitOf(@Nullable StoredRow row) {
    return row == null ? 0 : row.commit();
  }

  private void validate(Attempt attempt) {
    long now = caches.nowMillis();
    try (View view = attempt.newest()) {
      reads.forEach(
          (place, read) -> {
            attempt.work(1);
            StoredRow row = view.snapshot().get(place.cache.table().tree(), place.key.row());
            if (read.value == null
                ? place.cache.valueIn(row, now) != null
                : row == null || row.commit() != read.commit) {
              throw Refusal.failed(
                  "Failed to prepare transaction, read/write conflict [key=%s, cache=%s]",
                  place.key.object(), place.cache.name());
            }
          });
    }
  }

  private void lockTable(Cache cache, Attempt attempt) {
    attempt.lock(LockKey.table(cache.definition().id()), LockMode.INTENTION_EXCLUSIVE);
    requireUnchanged(cache);
  }

  private void requireUnchanged(Cache cache) {
    TableDefinition then = cache.definition();
    TableDefinition now = caches.current().catalog().table(then.id());
    if (now == null || now.version() != then.version() || !now.tree().equals(then.tree())) {
      throw Refusal.failed(
          "Failed to prepare transaction: cache %s has been destroyed or redefined", cache.name());
    }
  }

  private static long sizeOf(Place place, @Nullable DataObject value) {
    return OVERHEAD_BYTES + 2L * place.key.object().size() + (value == null ? 0 : value.size());
  }
}
