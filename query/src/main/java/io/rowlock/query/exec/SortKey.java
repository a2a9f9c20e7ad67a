package io.rowlock.query.exec;

import io.rowlock.sql.codec.KeyWriter;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.Value;
import java.util.List;

/** Turns the current row into bytes that are in the order of some expressions. Thread-safe. */
public record SortKey(List<Item> items) {
  private static final byte[] NULL_FIRST = {0};
  private static final byte[] VALUE = {1};
  private static final byte[] NULL_LAST = {2};

  /** One expression of the order. */
  public record Item(Expr expr, boolean descending, boolean nullsFirst) {}

  /** A key that is equal for rows whose values are. */
  public static SortKey grouping(List<Expr> exprs) {
    return new SortKey(exprs.stream().map(expr -> new Item(expr, false, true)).toList());
  }

  byte[] of(Value[] frame, Environment env) {
    KeyWriter key = new KeyWriter();
    long held = env.heldBytes();
    for (Item item : items) {
      Value value = item.expr.evaluate(frame, env);
      if (item.nullsFirst == item.descending) {
        key.appendKey(!value.isNull() ? VALUE : item.nullsFirst ? NULL_FIRST : NULL_LAST);
      }
      key.append(value, item.expr.type(), item.descending);
      env.hold(held + key.length());
    }
    env.hold(held);
    env.charge(key.length());
    return key.toBytes();
  }

  byte[] of(Execution execution) {
    return of(execution.frame(), execution);
  }
}
