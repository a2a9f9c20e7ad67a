package io.rowlock.sql.function;

import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.expr.Rounded;
import io.rowlock.sql.value.SqlType;

/** An aggregate function over arguments of known types. Any thread may start a group with it. */
public interface Aggregate {
  SqlType type();

  boolean nullable();

  Accumulator start();

  /**
   * The same aggregate with the digits that its type hides, or this one if it hides none. A query
   * computes that one, and reads its result through {@link #shown}.
   */
  default Aggregate unrounded() {
    return this;
  }

  /** This aggregate as an expression, given one for the result of {@link #unrounded}. */
  default Expr shown(Expr result) {
    return result.type().equals(type()) ? result : new Rounded(result, type());
  }

  /** False if it collects its rows, so that parts of a group cannot be worked out apart. */
  default boolean merges() {
    return true;
  }
}
