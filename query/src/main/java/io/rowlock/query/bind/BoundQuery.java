package io.rowlock.query.bind;

import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.Logical;
import io.rowlock.query.plan.ResultColumn;
import io.rowlock.query.plan.ShortLists;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Slot;
import io.rowlock.sql.value.Value;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A query's rows, and the expressions over them that are its columns. */
record BoundQuery(Logical rows, List<Output> outputs) {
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

  List<Bound> values() {
    return ShortLists.map(outputs, Output::value);
  }
}
