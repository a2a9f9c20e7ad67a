package io.rowlock.query.plan;

import io.rowlock.engine.lock.LockMode;
import io.rowlock.query.exec.TableUse;
import io.rowlock.query.modify.Modification;
import io.rowlock.sql.expr.Expr;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A query or a write whose names have been resolved.
 *
 * @param modification what a write does with the rows; null for a query
 * @param outputs the result's columns, or the RETURNING list, over the current row
 * @param needed the slots that must be filled for those, and for the modification
 * @param tables every mention of a table, with how its rows are locked
 * @param sharedTables the numbers of the common tables that are mentioned more than once
 * @param strict whether a value that does not fit is an error
 * @param hasEffects whether it changes or waits on something, or reads the server's live state
 * @param heapBytes roughly what it and its plan take
 */
public record BoundStatement(
    Logical rows,
    @Nullable Modification modification,
    List<Expr> outputs,
    List<ResultColumn> columns,
    BitSet needed,
    List<TableUse> tables,
    List<Subquery> subqueries,
    BitSet sharedTables,
    SlotMeanings meanings,
    int slotCount,
    boolean strict,
    boolean hasEffects,
    long heapBytes) {

  /** Whether its rows can be computed after its step has ended, as the client asks for them. */
  public boolean canStream() {
    return modification == null
        && !hasEffects
        && ShortLists.all(tables, table -> table.locking() == null);
  }

  /** Whether a read-only transaction must refuse it. */
  public boolean writes() {
    return ShortLists.any(
        tables,
        table ->
            table.locking() != null
                && table.locking().mode() == LockMode.EXCLUSIVE
                && !table.table().definition().isTemporary());
  }
}
