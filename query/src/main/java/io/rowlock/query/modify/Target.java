package io.rowlock.query.modify;

import io.rowlock.query.exec.Execution;
import io.rowlock.query.exec.ExecutionError;
import io.rowlock.query.exec.TableUse;
import io.rowlock.query.table.Row;
import io.rowlock.query.table.Table;
import io.rowlock.query.table.TableError;
import io.rowlock.query.table.TableWriter;
import io.rowlock.sql.error.ErrorCode;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.error.Warning;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.Value;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A {@link TargetTable} in one attempt, and the slots in which expressions see its row. */
final class Target {

  private static final Set<ErrorCode> IGNORABLE =
      Set.of(
          TableError.DUPLICATE_KEY,
          TableError.NO_REFERENCED_ROW,
          TableError.ROW_IS_REFERENCED,
          TableError.CHECK_VIOLATED,
          ExecutionError.VIEW_CHECK_FAILED);

  final Execution execution;
  final TableUse use;
  final Table table;

  private final Writing writing;
  private final TargetTable.@Nullable ViewCheck check;
  private final boolean ignore;

  Target(Writing writing, TargetTable planned) {
    this.writing = writing;
    execution = writing.execution;
    use = planned.use();
    table = use.table();
    check = planned.check();
    ignore = planned.ignore();
  }

  boolean ignores() {
    return ignore;
  }

  TableWriter writer() {
    return writing.writer();
  }

  /**
   * The key of the row that the statement's input has put into the slots; null if it is padding.
   */
  byte @Nullable [] currentKey() {
    Value key = execution.frame()[use.keySlot()];
    return key.isNull() ? null : key.bytes();
  }

  /** Puts a row into the slots. */
  void show(Row row) {
    show(table.allValuesOf(row));
  }

  void show(Value[] values) {
    System.arraycopy(values, 0, execution.frame(), use.firstSlot(), values.length);
  }

  /** Sets a column to an expression's value, or to its default if there is no expression. */
  void set(Value[] values, int column, @Nullable Expr expr, long rowNumber) {
    values[column] =
        expr == null
            ? table.column(column).defaultValue(values, execution)
            : table
                .column(column)
                .convert(execution.evaluate(expr), expr.type(), rowNumber, execution);
    if (values[column].weight() > Environment.MAX_HELD_BYTES / values.length) {
      Environment.checkHeld(Stream.of(values).mapToLong(Value::weight).sum());
    }
  }

  /** Readies a new or changed row for the writer. */
  void complete(Value[] values, long rowNumber) {
    table.complete(values, rowNumber, execution);
    if (check != null) {
      show(values);
      if (!execution.holds(check.conditions())) {
        throw ExecutionError.VIEW_CHECK_FAILED.error(check.view());
      }
    }
  }

  /** Does the work for one row. False if IGNORE made a warning of its failure. */
  boolean tryRow(Runnable work) {
    if (!ignore) {
      work.run();
      return true;
    }
    try {
      execution.attempt().atomically(work);
      return true;
    } catch (QueryException failure) {
      if (!IGNORABLE.contains(failure.code())) {
        throw failure;
      }
      execution.warn(Warning.of(failure));
      return false;
    }
  }
}
