package io.rowlock.query.exec;

import io.rowlock.sql.expr.Expr;
import java.util.List;

/** Computes expressions into a run of slots. */
public final class Projection extends SingleInputOperator {
  private final List<Expr> exprs;
  private final int firstSlot;

  public Projection(Execution execution, RowSource input, List<Expr> exprs, int firstSlot) {
    super(execution, input);
    this.exprs = exprs;
    this.firstSlot = firstSlot;
  }

  @Override
  public boolean next() {
    if (!input.next()) {
      return false;
    }
    execution.evaluateInto(exprs, firstSlot);
    return true;
  }
}
