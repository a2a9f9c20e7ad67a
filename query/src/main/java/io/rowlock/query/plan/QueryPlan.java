package io.rowlock.query.plan;

import io.rowlock.query.exec.RowSource;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.expr.Slot;
import io.rowlock.sql.value.Value;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A query's rows, and the expressions over them that are its columns. */
record QueryPlan(RowSource rows, List<Output> outputs) {
  /**
   * One column.
   *
   * @param source the column of the FROM clause that it shows unchanged, if any
   */
  record Output(String name, Bound value, @Nullable ScopeColumn source) {
    ResultColumn describe() {
      long length =
          source == null
                  && value.expr() instanceof Constant constant
                  && constant.value() instanceof Value.Int number
              ? number.text().length()
              : value.type().displayLength();
      return new ResultColumn(
          name,
          value.type(),
          value.expr().nullable(),
          source == null ? null : source.origin(),
          length);
    }

    Output in(Slot slot) {
      return new Output(name, Bound.of(slot), source);
    }
  }

  List<Expr> exprs() {
    return outputs.stream().map(output -> output.value.expr()).toList();
  }
}
