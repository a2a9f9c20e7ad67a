package io.rowlock.query.optimize;

import io.rowlock.query.plan.Bound;
import java.util.List;

/** What each kind of work costs, beside reading one row in a scan of a table. */
final class Costs {
  static final double ROW = 1;
  static final double INDEX_ENTRY = 0.5;

  /** A descent of a tree, to fetch a row or to begin a range. */
  static final double SEEK = 4;

  static final double CONDITION = 0.15;

  /** A guess at one evaluation of a subquery. */
  static final double SUBQUERY = 15;

  static final double HASH_INSERT = 2.5;
  static final double HASH_PROBE = 1;

  /** Giving a row that has been kept, or computing some values of one. */
  static final double COPY = 0.2;

  static final double HASHED_GROUPING = 1.2;
  static final double ORDERED_GROUPING = 0.4;

  /**
   * For each row that a guard covers. It is far more than the work, so that a locking statement
   * starts with the table in which it wants the fewest rows, and holds off the fewest writers.
   */
  static final double GUARDED_ROW = 50;

  static final double LOCK = 5;

  private Costs() {}

  /**
   * @param kept how many of the first rows are wanted
   */
  static double ofSort(double rows, double kept) {
    return 2 + rows * (1 + 0.2 * Math.log(2 + Math.min(rows, kept)));
  }

  /** For one row. */
  static double ofConditions(List<Bound> conditions) {
    double cost = 0;
    for (Bound condition : conditions) {
      cost +=
          condition.stability() == Bound.Stability.STATEMENT && !condition.slots().isEmpty()
              ? SUBQUERY
              : CONDITION;
    }
    return cost;
  }
}
