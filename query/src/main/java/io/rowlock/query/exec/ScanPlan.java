package io.rowlock.query.exec;

import io.rowlock.query.table.EntryDecoder;
import io.rowlock.query.table.RowDecoder;
import io.rowlock.sql.expr.Expr;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a {@link TableScan} reads a table.
 *
 * @param paths with several, it reads each in turn, and leaves out the rows that an earlier one has
 * @param exact for when the keys turn out to be {@link KeyRanges#exact}, and so to need fewer tests
 * @param guarding null if phantoms are allowed
 */
public record ScanPlan(
    TableUse use,
    List<AccessPath> paths,
    Reading usual,
    Reading exact,
    @Nullable Guarding guarding) {
  /**
   * What it does with each entry of the index.
   *
   * @param entry null if it reads nothing from the entry itself
   * @param onEntry the conditions that it tests before it fetches the row
   * @param row null if the entry gives all that is needed
   * @param keepsKey whether it fills the slots of the row's key and commit
   * @param sharing null if it fetches the row of each entry
   */
  public record Reading(
      @Nullable EntryDecoder entry,
      List<Expr> onEntry,
      @Nullable RowDecoder row,
      List<Expr> onRow,
      boolean keepsKey,
      @Nullable Sharing sharing) {}

  /**
   * Of the entries that are alike in the index's first parts, only the first has its row fetched.
   * The others take that row's values in these slots.
   */
  public record Sharing(int parts, int[] slots) {}

  /**
   * What a guard needs to know of a scan. Its conditions are those that any thread can test.
   *
   * @param local the conditions on the row alone
   * @param key its equalities with outer rows
   * @param correlated its other conditions on outer rows
   * @param outerSlots what those read of the outer rows
   * @param decisive the columns that decide whether, and where, a row is in the block's result
   * @param losses whether a row that stops matching can bring other rows into the result
   * @param hashed whether the scan is read once into a hash table, which then takes the outer rows
   * @param bytes the heap of the conditions and of the order
   */
  public record Guarding(
      RowDecoder decoder,
      List<Expr> local,
      JoinKey key,
      List<Expr> correlated,
      int[] outerSlots,
      BitSet decisive,
      boolean losses,
      boolean hashed,
      long bytes) {}
}
