package io.rowlock.query.exec;

import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.query.table.Index;
import io.rowlock.query.table.Table;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The part of one index that a scan reads, and in what order.
 *
 * @param boxes it reads the keys that are in any of them
 * @param leaps null if it reads straight through
 */
public record AccessPath(List<KeyBox> boxes, Direction direction, @Nullable Leaps leaps) {
  /**
   * Makes a scan find each value of an index's first parts in turn, and read only some keys of the
   * <em>run</em> that has that value.
   *
   * @param rest what it reads of each run. It starts at the part after those
   * @param mergedFrom if not 0, the runs are read side by side, in the order of the parts from this
   *     on
   * @param onlyFirst whether it leaves a run after the first row that the scan gives
   * @param notNullSlot if not -1, a row that has NULL in this slot does not count as that first one
   * @param onRun conditions that hold for all rows of a run or for none
   */
  public record Leaps(
      KeyBox rest, int mergedFrom, boolean onlyFirst, int notNullSlot, List<Expr> onRun) {}

  public Index index() {
    return boxes.get(0).index();
  }

  /** Whether it names single rows by their primary keys. */
  public boolean isKeyLookup() {
    return index().definition().isPrimary()
        && leaps == null
        && boxes.stream().allMatch(KeyBox::coversAllParts);
  }

  public KeyRanges resolve(Table table, Value[] frame, Environment env) {
    List<KeyRange> all = new ArrayList<>(0);
    boolean whole = true;
    for (KeyBox box : boxes) {
      KeyRanges keys = box.resolve(frame, env);
      if (keys == null) {
        return new KeyRanges(table.primaryKey(), List.of(KeyRange.ALL), false, false);
      }
      if (boxes.size() == 1) {
        return keys;
      }
      all.addAll(keys.ranges());
      whole &= keys.whole();
    }
    return KeyRanges.of(index(), all, whole, false);
  }
}
