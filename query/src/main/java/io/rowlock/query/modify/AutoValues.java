package io.rowlock.query.modify;

import io.rowlock.query.table.Counter;
import io.rowlock.query.table.Series;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The AUTO_INCREMENT values and row ids of one statement. It outlasts the statement's attempts and
 * gives each of them the same values, so that waiting for a lock leaves no gap.
 */
public final class AutoValues {
  private final Map<Counter, Supply> supplies = new HashMap<>();
  private final Series series;

  /**
   * @param series the session's choice of AUTO_INCREMENT values
   */
  public AutoValues(Series series) {
    this.series = series;
  }

  /** Starts over, for another attempt. */
  public void rewind() {
    supplies.values().forEach(Supply::rewind);
  }

  Supply of(Counter counter, boolean rowIds) {
    return supplies.computeIfAbsent(counter, key -> new Supply(key, rowIds ? Series.ALL : series));
  }

  /** Takes values in blocks, so that those of one statement are consecutive. */
  static final class Supply {
    private record Block(long first, long last) {}

    private final Counter counter;
    private final Series series;
    private final List<Block> blocks = new ArrayList<>(1);
    private int blocksTaken;

    /** The greatest value that a row of this attempt has. */
    private long used;

    private Supply(Counter counter, Series series) {
      this.counter = counter;
      this.series = series;
    }

    /**
     * The value for the next row. It is offered again until it is {@linkplain #use used}, so a row
     * that is not stored leaves no gap among the others.
     *
     * @param rowsLeft how many rows the statement may yet insert, with this one
     */
    long offer(long rowsLeft) {
      long next = series.after(used);
      while (blocksTaken == 0 || Long.compareUnsigned(next, blocks.get(blocksTaken - 1).last) > 0) {
        if (blocksTaken++ == blocks.size()) {
          long first = counter.take(series, rowsLeft);
          blocks.add(new Block(first, series.advance(first, rowsLeft - 1)));
        }
      }
      return greater(next, blocks.get(blocksTaken - 1).first);
    }

    /** Makes later values greater than this one, which may also be the statement's own. */
    void use(long value) {
      used = greater(used, value);
    }

    private void rewind() {
      blocksTaken = 0;
      used = 0;
    }

    private static long greater(long a, long b) {
      return Long.compareUnsigned(a, b) >= 0 ? a : b;
    }
  }
}
