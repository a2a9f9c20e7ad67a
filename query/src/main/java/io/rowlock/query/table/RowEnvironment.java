package io.rowlock.query.table;

import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.error.Warning;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.SqlMode;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;

/**
 * For the expressions of a table's definition over one row. It bounds what they hold, whoever reads
 * or writes the row.
 */
final class RowEnvironment implements Environment {
  private final Environment caller;
  private final ZoneId zone;
  private long heldBytes;

  RowEnvironment(Environment caller, ZoneId zone) {
    this.caller = caller;
    this.zone = zone;
  }

  /** In UTC, so that every reader and writer computes the same values. */
  static RowEnvironment forGenerating(Environment caller) {
    return new RowEnvironment(caller, ZoneOffset.UTC);
  }

  @Override
  public void warn(Warning warning) {
    caller.warn(warning);
  }

  @Override
  public void reject(QueryException problem) {
    complain(problem);
  }

  @Override
  public Instant now() {
    return caller.now();
  }

  @Override
  public ZoneId zone() {
    return zone;
  }

  @Override
  public boolean strict() {
    return caller.strict();
  }

  /**
   * The caller's mode says whether to complain of a division by zero, and never what a value is.
   */
  @Override
  public boolean has(SqlMode mode) {
    return mode == SqlMode.ERROR_FOR_DIVISION_BY_ZERO
        ? caller.has(mode)
        : SqlMode.DEFAULT.contains(mode);
  }

  @Override
  public void checkpoint(long work) {
    caller.checkpoint(work);
  }

  @Override
  public void reserve(long bytes) {
    caller.reserve(heldBytes + bytes);
  }

  @Override
  public long heldBytes() {
    return heldBytes;
  }

  @Override
  public void hold(long bytes) {
    heldBytes = Environment.checkHeld(bytes);
  }
}
