package io.rowlock.query.table;

import io.rowlock.engine.row.StoredRow;
import io.rowlock.engine.row.TreeId;
import io.rowlock.engine.store.Snapshot;
import io.rowlock.engine.store.Store;
import io.rowlock.engine.tx.Attempt;
import io.rowlock.query.catalog.SystemTrees;
import java.nio.ByteBuffer;

/**
 * A number that rises, shared by all transactions without a lock. A commit stores the highest value
 * that it used, so after a restart none that was committed is given out again.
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

  /**
   * Values that were given out together.
   *
   * @param before what the counter stood at
   */
  public record Block(long before, long first, long last) {}

  private final byte[] key;
  private final boolean stored;
  private volatile long last;

  /** The highest value that a row has had since the start. Guarded by this. */
  private long highestUsed;

  Counter(Store store, Kind kind, TreeId table) {
    this.key = kind.keyFor(table);
    this.stored = !table.isTemporary();
    try (Snapshot snapshot = store.snapshot()) {
      StoredRow row = snapshot.get(SystemTrees.COUNTERS, key);
      last = row == null ? 0 : ByteBuffer.wrap(row.value()).getLong();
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
    return last;
  }

  /** Gives out so many values of the series that follow each other. */
  public synchronized Block take(Series series, long count) {
    long first = series.after(last);
    Block block = new Block(last, first, series.advance(first, count - 1));
    last = block.last;
    return block;
  }

  /** Undoes a {@link #take}, unless one of its values has been used or a later one given out. */
  public synchronized boolean giveBack(Block block) {
    boolean untouched = last == block.last && Long.compareUnsigned(highestUsed, block.before) <= 0;
    if (untouched) {
      last = block.before;
    }
    return untouched;
  }

  /** Says that the transaction has used the value. */
  public void use(Attempt attempt, long value) {
    synchronized (this) {
      last = Series.greater(last, value);
      highestUsed = Series.greater(highestUsed, value);
    }
    if (stored) {
      attempt.raise(SystemTrees.COUNTERS, key, value);
    }
  }
}
