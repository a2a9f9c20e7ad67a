package io.rowlock.query.plan;

import io.rowlock.query.exec.TableUse;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What the slots of one statement hold, for estimates and for EXPLAIN.
 *
 * @param tables in the order of their slots
 * @param values those of the slots that a projection fills
 * @param names of the slots that have one and are no table's
 */
public record SlotMeanings(
    List<TableUse> tables, Map<Integer, Bound> values, Map<Integer, Supplier<String>> names) {
  /** The table that the slot is a column of, if any. */
  public @Nullable TableUse tableOf(int slot) {
    for (TableUse table : tables) {
      if (slot >= table.firstSlot() && slot < table.keySlot()) {
        return table;
      }
    }
    return null;
  }
}
