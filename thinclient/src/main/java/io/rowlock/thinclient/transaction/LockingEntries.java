package io.rowlock.thinclient.transaction;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.lock.LockMode;
import io.rowlock.engine.lock.WaitPolicy;
import io.rowlock.engine.tx.Attempt;
import io.rowlock.engine.tx.View;
import io.rowlock.protocol.thin.ExpiryPolicy;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.query.layout.Entry;
import io.rowlock.query.layout.EntryKey;
import io.rowlock.query.table.Row;
import io.rowlock.query.table.Table;
import io.rowlock.query.table.TableWriter;
import io.rowlock.query.table.Tables;
import io.rowlock.sql.error.Warning;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.value.Value;
import io.rowlock.thinclient.cache.Caches;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Locks each key that it touches, exclusively, and writes at once through the table's writer. */
final class LockingEntries extends Entries {
  /** What constraints and defaults see of a write that is no statement. */
  record WriteEnvironment(Attempt attempt, long nowMillis, ZoneId zone) implements Environment {
    WriteEnvironment(Attempt attempt, Caches caches, long nowMillis) {
      this(attempt, nowMillis, caches.conversions().zone());
    }

    @Override
    public void warn(Warning warning) {
      // The protocol has no warnings, and whatever would lose data is an error here.
    }

    @Override
    public Instant now() {
      return Instant.ofEpochMilli(nowMillis);
    }

    @Override
    public boolean strict() {
      return true;
    }

    @Override
    public void checkpoint(long work) {
      attempt.work(work);
    }
  }

  private final Attempt attempt;
  private final Table table;
  private final Environment env;
  private final TableWriter writer;
  private final ExpiryUpdates expiries;
  private final boolean sorts;

  /**
   * Keeps DDL away from the table.
   *
   * @param sorts whether several keys are locked in key order, and not in the order sent
   */
  LockingEntries(
      Context target, Attempt attempt, Caches caches, boolean sorts, WaitPolicy forTable) {
    super(target);
    this.attempt = attempt;
    this.table = cache.table();
    this.expiries = target.expiries();
    this.sorts = sorts;
    this.env = new WriteEnvironment(attempt, caches, nowMillis);
    Tables tables = caches.database().tables();
    tables.lock(attempt, table.definition(), LockMode.EXCLUSIVE, forTable);
    this.writer = new TableWriter(attempt, tables, env, true);
  }

  @Override
  public <T> List<T> inLockOrder(List<T> items, Function<T, EntryKey> keyOf) {
    return sorts
        ? items.stream().sorted(Comparator.comparing(keyOf, EntryKey.LOCK_ORDER)).toList()
        : items;
  }

  @Override
  @Nullable DataObject find(EntryKey key) {
    attempt.lock(LockKey.row(table.tree(), key.row()), LockMode.EXCLUSIVE);
    return cache.valueIn(attempt.current(table.tree(), key.row()), nowMillis);
  }

  @Override
  void requireWorker() {
    attempt.requireWorker();
  }

  @Override
  public @Nullable DataObject readForWrite(EntryKey key) {
    return read(key);
  }

  @Override
  public void put(EntryKey key, DataObject value) {
    put(key, value, policy);
  }

  void put(EntryKey key, DataObject value, ExpiryPolicy expiry) {
    Row old = writer.lock(table, key.row());
    long deadline =
        old != null && isLive(old)
            ? ExpiryPolicy.deadlineAfter(
                expiry.updateMillis(), nowMillis, cache.layout().deadlineOf(old.values()))
            : ExpiryPolicy.deadlineAfter(expiry.createMillis(), nowMillis, Entry.NEVER);
    if (old != null || deadline > nowMillis) {
      store(key, old, new Entry(value, deadline));
    }
  }

  @Override
  public boolean remove(EntryKey key) {
    return removeRow(key.row());
  }

  boolean removeRow(byte[] rowKey) {
    Row old = writer.lock(table, rowKey);
    if (old != null) {
      writer.delete(table, old);
    }
    return old != null && isLive(old);
  }

  @Override
  public void forEachKey(Consumer<EntryKey> action) {
    try (View view = attempt.newest()) {
      forEachKeyIn(view, attempt, action);
    }
  }

  /** Takes the row's lock if that needs no wait. */
  boolean tryLock(byte[] rowKey) {
    return attempt.lock(LockKey.row(table.tree(), rowKey), LockMode.EXCLUSIVE, WaitPolicy.SKIP)
        != null;
  }

  /** Gives a live entry another deadline. */
  void setDeadline(EntryKey key, long deadline) {
    Row old = writer.lock(table, key.row());
    if (old != null && isLive(old) && cache.layout().deadlineOf(old.values()) != deadline) {
      store(key, old, new Entry(cache.layout().entryOf(old.stored()).value(), deadline));
    }
  }

  private void store(EntryKey key, @Nullable Row old, Entry entry) {
    Value[] row = cache.layout().rowOf(key.object(), entry, env);
    for (int i = 0; i < row.length; i++) {
      if (table.column(i).definition().autoIncrement() && row[i].toDouble() > 0) {
        table.counterOf(i).use(attempt, row[i].toLong());
      }
    }
    if (old == null) {
      writer.insert(table, row);
    } else {
      writer.update(table, old, row);
    }
    expiries.expires(table.definition(), entry.deadline());
  }

  private boolean isLive(Row row) {
    return cache.layout().deadlineOf(row.values()) > nowMillis;
  }
}
