package io.rowlock.query.function;

import io.rowlock.query.value.SqlType;

/** An aggregate function over arguments of known types. Any thread may start a group with it. */
public interface Aggregate {
  SqlType type();

  boolean nullable();

  Accumulator start();
}
