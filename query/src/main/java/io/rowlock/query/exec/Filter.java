package io.rowlock.query.exec;

import io.rowlock.sql.expr.Expr;
import java.util.List;

/** The rows for which every condition is true. */
public final class Filter extends SingleInputOperator {
  private final List<Expr> conditions;

  public Filter(Execution execution, RowSource input, List<Expr> conditions) {
    super(execution, input);
    this.conditions = conditions;
  }

  @Override
  public boolean next() {
    while (input.next()) {
      if (execution.holds(conditions)) {
        return true;
      }
    }
    return false;
  }
}
