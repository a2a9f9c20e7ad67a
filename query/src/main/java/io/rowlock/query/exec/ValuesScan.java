package io.rowlock.query.exec;

import io.rowlock.sql.expr.Expr;
import java.util.List;

/** The rows of a {@code VALUES} query. */
public final class ValuesScan implements RowSource {
  private final Execution execution;
  private final List<List<Expr>> rows;
  private final int[] slots;
  private int next;

  public ValuesScan(Execution execution, List<List<Expr>> rows, int[] slots) {
    this.execution = execution;
    this.rows = rows;
    this.slots = slots;
  }

  @Override
  public void open() {
    next = 0;
  }

  @Override
  public boolean next() {
    if (next == rows.size()) {
      return false;
    }
    execution.checkpoint(1);
    execution.restore(slots, execution.evaluate(rows.get(next++)));
    return true;
  }

  @Override
  public void close() {}
}
