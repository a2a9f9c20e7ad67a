package io.rowlock.query.modify;

import io.rowlock.engine.tx.Attempt;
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

    private final Counter counter;
    private final Series series;
    private final List<Counter.Block> blocks = new ArrayList<>(1);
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
      while (blocksTaken == 0
          || Long.compareUnsigned(next, blocks.get(blocksTaken - 1).last()) > 0) {
        if (blocksTaken++ == blocks.size()) {
          blocks.add(counter.take(series, rowsLeft));
        }
      }
      return Series.greater(next, blocks.get(blocksTaken - 1).first());
    }

    /** Makes later values greater than this one, which may also be the statement's own. */
    void use(Attempt attempt, long value) {
      used = Series.greater(used, value);
      counter.use(attempt, value);
    }

    /** Returns its values to the counter, if that is still as it left it. */
    void giveBack() {
      if (blocks.size() == 1 && counter.giveBack(blocks.get(0))) {
        blocks.clear();
        blocksTaken = 0;
      }
    }

    private void rewind() {
      blocksTaken = 0;
      used = 0;
    }
  }
}
