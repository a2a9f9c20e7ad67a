package io.rowlock.query.modify;

import io.rowlock.query.table.Row;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.Value;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Applies a SET list to the rows of one table. It is immutable. */
public final class RowUpdater {
  /**
   * One assignment.
   *
   * @param value null for DEFAULT
   */
  public record Setter(int column, @Nullable Expr value) {}

  final TargetTable table;

  private final List<Setter> setters;
  private final BitSet assigned = new BitSet();
  private final boolean sequential;

  /**
   * @param sequential whether an assignment sees those before it, as in MySQL
   */
  public RowUpdater(TargetTable table, List<Setter> setters, boolean sequential) {
    this.table = table;
    this.setters = setters;
    this.sequential = sequential;
    setters.forEach(setter -> assigned.set(setter.column));
  }

  /** Changes a locked row, and leaves the outcome in its slots. Null if the row stays the same. */
  @Nullable Row apply(Target target, Row old, long rowNumber) {
    target.show(old);
    Value[] values = old.values().clone();
    for (Setter setter : setters) {
      if (target.table.column(setter.column).definition().generated() == null) {
        target.set(values, setter.column, setter.value, rowNumber);
        if (sequential) {
          target.execution.frame()[target.use.firstSlot() + setter.column] = values[setter.column];
        }
      }
    }
    if (Arrays.equals(values, old.values())) {
      return null;
    }
    target.table.touch(values, assigned, target.execution);
    target.complete(values, rowNumber);
    for (Setter setter : setters) {
      Value value = values[setter.column];
      if (target.table.column(setter.column).definition().autoIncrement() && value.toDouble() > 0) {
        target.table.counterOf(setter.column).use(target.execution.attempt(), value.toLong());
      }
    }
    Row row = target.writer().update(target.table, old, values);
    target.show(row);
    return row;
  }
}
