package io.rowlock.query.exec;

import static java.util.Objects.requireNonNull;

import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.Value;
import io.rowlock.sql.value.ValueOrder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells where the values of some expressions change from one row of a sorted input to the next. */
public final class KeyChange {
  private final Execution execution;
  private final List<Expr> keys;
  private Value @Nullable [] last;

  public KeyChange(Execution execution, List<Expr> keys) {
    this.execution = execution;
    this.keys = keys;
  }

  /** Takes the current row. Gives how many leading keys it shares with the last, or -1 if first. */
  public int advance() {
    Value[] previous = last;
    last = execution.evaluate(keys);
    if (previous == null) {
      return -1;
    }
    int shared = 0;
    while (shared < last.length && same(previous[shared], last[shared], keys.get(shared))) {
      shared++;
    }
    return shared;
  }

  /** The keys' values in the row that was taken last. */
  public Value[] values() {
    return requireNonNull(last);
  }

  private static boolean same(Value a, Value b, Expr key) {
    return a.equals(b) || ValueOrder.compare(a, b, key.type()) == 0;
  }
}
