package io.rowlock.sql.function;

import io.rowlock.sql.value.SqlType;

/** An aggregate function over arguments of known types. Any thread may start a group with it. */
public interface Aggregate {
  SqlType type();

  boolean nullable();

  Accumulator start();
}
