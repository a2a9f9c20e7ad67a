package io.rowlock.thinclient.transaction;

import io.rowlock.engine.row.StoredRow;
import io.rowlock.engine.row.TreeId;
import io.rowlock.engine.tx.Attempt;
import io.rowlock.engine.tx.View;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.query.layout.Entry;
import io.rowlock.query.layout.EntryKey;
import io.rowlock.query.layout.Layout;
import io.rowlock.query.layout.PlainLayout;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.value.Value;
import io.rowlock.thinclient.transaction.OptimisticBuffer.Place;
import io.rowlock.thinclient.transaction.OptimisticBuffer.Read;
import io.rowlock.thinclient.transaction.OptimisticBuffer.Written;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes no lock. What it reads and writes joins the transaction's buffer if the request succeeds.
 */
final class OptimisticEntries extends Entries {
  private final OptimisticBuffer buffer;
  private final View view;
  private final Attempt attempt;
  private final Environment env;
  private final boolean remembersReads;
  private final Map<Place, Read> reads = new TreeMap<>(Place.ORDER);
  private final Map<Place, Written> writes = new TreeMap<>(Place.ORDER);

  /** The values in {@link #reads}, which the step answers for until the buffer does. */
  private long rememberedBytes;

  OptimisticEntries(
      Context target,
      OptimisticBuffer buffer,
      View view,
      LockingEntries.WriteEnvironment env,
      boolean remembersReads) {
    super(target);
    this.buffer = buffer;
    this.view = view;
    this.attempt = env.attempt();
    this.env = env;
    this.remembersReads = remembersReads;
  }

  /** The step's last act. */
  void keep() {
    attempt.retain(-rememberedBytes);
    buffer.add(reads, writes, attempt);
  }

  @Override
  @Nullable DataObject find(EntryKey key) {
    return lookUp(key, remembersReads);
  }

  @Override
  void requireWorker() {
    attempt.requireWorker();
  }

  @Override
  public @Nullable DataObject readForWrite(EntryKey key) {
    return read(key);
  }

  /** The row is made now as well as at commit, so that the put itself fails on a bad value. */
  @Override
  public void put(EntryKey key, DataObject value) {
    attempt.work(1);
    Layout layout = cache.layout();
    Value[] row = layout.rowOf(key.object(), new Entry(value, Entry.NEVER), env);
    DataObject shown =
        layout instanceof PlainLayout ? value : layout.entryOf(cache.table().encode(row)).value();
    writes.put(new Place(cache, key), new Written(value, shown, policy));
  }

  @Override
  public boolean remove(EntryKey key) {
    boolean present = lookUp(key, false) != null;
    writes.put(new Place(cache, key), new Written(null, null, policy));
    return present;
  }

  @Override
  public void forEachKey(Consumer<EntryKey> action) {
    forEachKeyIn(view, attempt, action);
    for (Place place : buffer.writes.keySet()) {
      if (place.cache().definition().id() == cache.definition().id()) {
        action.accept(place.key());
      }
    }
  }

  private @Nullable DataObject lookUp(EntryKey key, boolean remember) {
    attempt.work(1);
    Place place = new Place(cache, key);
    Written write = writes.containsKey(place) ? writes.get(place) : buffer.writes.get(place);
    if (write != null) {
      return write.shown();
    }
    TreeId tree = cache.table().tree();
    StoredRow row = view.get(tree, key.row());
    boolean changedBySql =
        view.ownBytes() > 0
            && (row == null
                ? view.snapshot().get(tree, key.row()) != null
                : row.commit() == StoredRow.UNCOMMITTED);
    Read earlier = buffer.reads.get(place);
    if (earlier != null && !changedBySql) {
      return earlier.value();
    }
    DataObject value = cache.valueIn(row, nowMillis);
    if (remember && !changedBySql) {
      Read again = reads.put(place, new Read(value, row == null ? 0 : row.commit()));
      if (again == null && value != null) {
        rememberedBytes += value.size();
        attempt.retain(value.size());
      }
    }
    return value;
  }
}
