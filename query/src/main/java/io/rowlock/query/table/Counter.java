package io.rowlock.query.table;

import io.rowlock.engine.row.StoredRow;
import io.rowlock.engine.row.TreeId;
import io.rowlock.engine.store.Snapshot;
import io.rowlock.engine.store.Store;
import io.rowlock.engine.tx.Attempt;
import io.rowlock.query.catalog.SystemTrees;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A number that only rises, shared by all transactions without a lock. A commit stores the highest
 * value that it used, so after a restart none that was committed is given out again.
 */
public final class Counter {
  /** What a table's counter counts. The tag is part of its key, and so of the data format. */
  public enum Kind {
    AUTO_INCREMENT('a'),
    ROW_ID('r'),
    /** Above zero once a collection has had an {@code _id} that is not a JSON string. */
    OTHER_IDS('n');

    private final byte tag;

    Kind(char tag) {
      this.tag = (byte) tag;
    }

    /** The counter's key: the tag, then the id of the table's tree in eight big-endian bytes. */
    byte[] keyFor(TreeId table) {
      return ByteBuffer.allocate(9).put(tag).putLong(table.value()).array();
    }
  }

  private final byte[] key;
  private final boolean stored;
  private final AtomicLong last;

  Counter(Store store, Kind kind, TreeId table) {
    this.key = kind.keyFor(table);
    this.stored = !table.isTemporary();
    try (Snapshot snapshot = store.snapshot()) {
      StoredRow row = snapshot.get(SystemTrees.COUNTERS, key);
      last = new AtomicLong(row == null ? 0 : ByteBuffer.wrap(row.value()).getLong());
    }
  }

  /** Deletes the stored counters of a table that is locked whole. */
  public static void deleteAll(Attempt attempt, TreeId table) {
    for (Kind kind : Kind.values()) {
      byte[] key = kind.keyFor(table);
      StoredRow row = attempt.current(SystemTrees.COUNTERS, key);
      if (row != null) {
        attempt.write(SystemTrees.COUNTERS, key, row.value(), null);
      }
    }
  }

  /** The highest value given out or seen, unsigned. */
  public long last() {
    return last.get();
  }

  /** Gives out so many values of the series that follow each other, and returns the first. */
  public long take(Series series, long count) {
    return series.after(last.getAndUpdate(value -> series.advance(series.after(value), count - 1)));
  }

  /** Says that the transaction has used the value. */
  public void use(Attempt attempt, long value) {
    last.accumulateAndGet(value, (a, b) -> Long.compareUnsigned(a, b) >= 0 ? a : b);
    if (stored) {
      attempt.raise(SystemTrees.COUNTERS, key, value);
    }
  }
}
