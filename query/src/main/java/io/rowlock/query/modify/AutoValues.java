package io.rowlock.query.modify;

import io.rowlock.query.table.Counter;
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

  /** Starts over, for another attempt. */
  public void rewind() {
    supplies.values().forEach(Supply::rewind);
  }

  Supply of(Counter counter) {
    return supplies.computeIfAbsent(counter, Supply::new);
  }

  /** Takes values in blocks, so that those of one statement are consecutive. */
  static final class Supply {
    private record Block(long first, long count) {}

    private final Counter counter;
    private final List<Block> blocks = new ArrayList<>(1);
    private int blocksUsed;
    private long next;
    private long left;

    private Supply(Counter counter) {
      this.counter = counter;
    }

    /**
     * @param rowsLeft how many rows the statement may yet insert, with this one
     */
    long next(long rowsLeft) {
      if (left == 0) {
        if (blocksUsed == blocks.size()) {
          blocks.add(new Block(counter.take(rowsLeft), rowsLeft));
        }
        Block block = blocks.get(blocksUsed++);
        next = block.first;
        left = block.count;
      }
      left--;
      return next == -1 ? next : next++;
    }

    /** Makes later values greater than one that the statement gave itself. */
    void pass(long value) {
      if (left > 0 && Long.compareUnsigned(value, next) >= 0) {
        long skipped = value - next + 1;
        left = Long.compareUnsigned(skipped, left) < 0 ? left - skipped : 0;
        next = value + 1;
      }
    }

    private void rewind() {
      blocksUsed = 0;
      left = 0;
    }
  }
}
