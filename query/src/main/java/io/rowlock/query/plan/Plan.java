package io.rowlock.query.plan;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.lock.LockMode;
import io.rowlock.query.exec.Execution;
import io.rowlock.query.exec.PlanNode;
import io.rowlock.query.exec.RowSource;
import io.rowlock.query.exec.TableUse;
import io.rowlock.query.modify.Modification;
import io.rowlock.sql.expr.Expr;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A statement that is ready to run in its {@link Execution}.
 *
 * @param rows of a query; null for a write
 * @param modification of a write; null for a query
 * @param outputs the result's columns, or the RETURNING list, over the current row
 * @param tables every mention of a table, with how its rows are locked
 * @param strict whether a value that does not fit is an error
 * @param hasEffects whether it changes or waits on something, or reads the server's live state
 * @param scansAll whether it reads some table whole, with no index
 */
public record Plan(
    Execution execution,
    @Nullable RowSource rows,
    @Nullable Modification modification,
    List<Expr> outputs,
    List<ResultColumn> columns,
    List<TableUse> tables,
    List<RowSource> subqueries,
    boolean strict,
    boolean hasEffects,
    boolean scansAll) {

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

  /** The statement's operators, then those of each subquery in its expressions. */
  public List<PlanNode> describe() {
    PlanNode root =
        modification != null ? modification.describe() : requireNonNull(rows).describe();
    return Stream.concat(Stream.of(root), subqueries.stream().map(RowSource::describe)).toList();
  }
}
