package io.rowlock.query.exec;

import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.error.ErrorCode;
import io.rowlock.sql.error.ErrorKind;

/** A statement fails while it runs. */
public enum ExecutionError implements ErrorCode {
  TEMPORARY_FILE(1114, "HY000", ErrorKind.STORAGE, "A temporary file could not be used: %s"),
  TABLE_FULL(1114, "HY000", ErrorKind.LIMIT, "The table is full: %s"),
  LOCK_WAIT_TIMEOUT(
      1205, "HY000", ErrorKind.CONFLICT, "Lock wait timeout exceeded; try restarting transaction"),
  DEADLOCK(
      1213,
      "40001",
      ErrorKind.CONFLICT,
      "Deadlock found when trying to get lock; try restarting transaction"),
  SUBQUERY_ROWS(1242, "21000", "Subquery returns more than 1 row"),
  MERGED_TWICE(1242, "21000", "MERGE found more than one source row for a row of '%s'"),

  TIMED_OUT(
      3024,
      "HY000",
      ErrorKind.LIMIT,
      "Query execution was interrupted, maximum statement execution time exceeded"),
  INTERRUPTED(1317, "70100", ErrorKind.CONFLICT, "Query execution was interrupted"),
  VIEW_CHECK_FAILED(1369, "HY000", "CHECK OPTION failed '%s'"),
  DEFINITION_CHANGED(
      1412, "HY000", ErrorKind.CONFLICT, "Table definition has changed, please retry transaction"),
  NAMED_LOCK_DEADLOCK(
      3058,
      "HY000",
      ErrorKind.CONFLICT,
      "Deadlock found when trying to get user-level lock; try releasing locks and restarting lock acquisition."),
  LOCK_NOWAIT(
      3572,
      "HY000",
      ErrorKind.CONFLICT,
      "Statement aborted because lock(s) could not be acquired immediately and NOWAIT is set."),
  RECURSION_TOO_DEEP(
      3636,
      "HY000",
      ErrorKind.LIMIT,
      "Recursive query aborted after %s iterations. Try increasing @@cte_max_recursion_depth to a larger value."),
  TRANSACTION_TOO_LARGE(1197, "HY000", ErrorKind.LIMIT, "%s"),
  TRANSACTION_ENDED(1402, "XA100", ErrorKind.CONFLICT, "The transaction has been rolled back"),
  TRANSACTION_ABORTED(
      1402,
      "XA100",
      ErrorKind.CONFLICT,
      "The transaction has been rolled back, because %s. Roll back to go on"),
  SNAPSHOT_TOO_OLD(1412, "HY000", ErrorKind.LIMIT, "%s"),
  DISK_FULL(1021, "HY000", ErrorKind.STORAGE, "%s"),
  STORAGE_FAILED(1030, "HY000", ErrorKind.STORAGE, "%s"),
  OUT_OF_MEMORY(1037, "HY001", ErrorKind.LIMIT, "Out of memory: the statement was stopped");

  private final Definition definition;

  ExecutionError(int number, String sqlState, String format) {
    this(number, sqlState, ErrorKind.REQUEST, format);
  }

  ExecutionError(int number, String sqlState, ErrorKind kind, String format) {
    definition = new Definition(number, sqlState, kind, format);
  }

  @Override
  public Definition definition() {
    return definition;
  }
}
