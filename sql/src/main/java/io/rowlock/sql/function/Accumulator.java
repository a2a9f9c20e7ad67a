package io.rowlock.sql.function;

import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.value.Value;

/** The state of one aggregate for one group. For one thread at a time. */
public interface Accumulator {
  /** Takes one row's argument values, NULLs included. The array is not kept. */
  void add(Value[] arguments, Environment env);

  /**
   * Takes in all the rows of another accumulator of the same aggregate, which is left as it is.
   * Only for an aggregate that {@link Aggregate#merges}.
   */
  default void merge(Accumulator later) {
    throw new UnsupportedOperationException();
  }

  /** The aggregate of what was added so far, conforming to its type. */
  Value result(Environment env);

  /** About how much memory it holds, for those that grow with their group. */
  default long retainedBytes() {
    return 0;
  }
}
