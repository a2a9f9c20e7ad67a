package io.rowlock.thinclient.transaction;

import io.rowlock.engine.row.Cursor;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.RowReader;
import io.rowlock.engine.tx.Attempt;
import io.rowlock.protocol.thin.ExpiryPolicy;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.query.layout.Entry;
import io.rowlock.query.layout.EntryKey;
import io.rowlock.thinclient.cache.Cache;
import io.rowlock.thinclient.reply.Refusal;
import io.rowlock.thinclient.reply.Response;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One cache, as one attempt at one request sees it. */
public abstract class Entries {
  /** Having read so much, a request goes on on a worker. */
  private static final int MAX_QUICK_BYTES = 1 << 20;

  final Cache cache;
  final ExpiryPolicy policy;
  final long nowMillis;

  private final ExpiryUpdates expiries;
  private long readBytes;

  Entries(Context target) {
    this.cache = target.cache();
    this.policy = target.policy();
    this.nowMillis = target.nowMillis();
    this.expiries = target.expiries();
  }

  /** What a request is aimed at. */
  record Context(Cache cache, ExpiryPolicy policy, long nowMillis, ExpiryUpdates expiries) {}

  public final Cache cache() {
    return cache;
  }

  public final EntryKey key(DataObject key) {
    return cache.keyOf(key);
  }

  /** The items in the order in which their keys are to be locked. Equal keys keep their order. */
  public <T> List<T> inLockOrder(List<T> items, Function<T, EntryKey> keyOf) {
    return items;
  }

  /** A read that counts as an access to the expiry policy. */
  public final @Nullable DataObject get(EntryKey key) {
    DataObject value = read(key);
    if (value != null) {

      if (readBytes > Response.MAX_BYTES) {
        throw Refusal.failed(
            "A response may hold %d bytes of values; ask for fewer keys", Response.MAX_BYTES);
      }
      if (policy.accessMillis() != ExpiryPolicy.UNCHANGED) {
        expiries.accessed(
            cache, key, ExpiryPolicy.deadlineAfter(policy.accessMillis(), nowMillis, Entry.NEVER));
      }
    }
    return value;
  }

  /** The value, locked or remembered as the transaction's mode has it. */
  public final @Nullable DataObject read(EntryKey key) {
    if (readBytes > MAX_QUICK_BYTES) {
      requireWorker();
    }
    DataObject value = find(key);
    readBytes += value == null ? 0 : value.size();
    return value;
  }

  abstract @Nullable DataObject find(EntryKey key);

  /** Returns only on a worker. */
  abstract void requireWorker();

  /** The value on which a write is going to depend. */
  public abstract @Nullable DataObject readForWrite(EntryKey key);

  public abstract void put(EntryKey key, DataObject value);

  /** Whether there was an entry. */
  public abstract boolean remove(EntryKey key);

  /** Hands over the key of each entry that there is now, without locking it. */
  public abstract void forEachKey(Consumer<EntryKey> action);

  final void forEachKeyIn(RowReader rows, Attempt attempt, Consumer<EntryKey> action) {
    Cursor cursor = rows.scan(cache.table().tree(), KeyRange.ALL, Direction.ASCENDING);
    while (cursor.next()) {
      attempt.work(1);
      action.accept(new EntryKey(cache.layout().keyOf(cursor.row().value()), cursor.key()));
    }
  }
}
