package io.rowlock.sql.function.logic;

import io.rowlock.sql.convert.Coercions;
import io.rowlock.sql.convert.Comparison;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;

/**
 * Something that a subject is compared with, where the subject is evaluated once for several.
 *
 * @param subjectType what the subject's values are converted from
 */
record Candidate(SqlType subjectType, Comparison comparison, Expr value) {
  /** What {@link #compare} gives when either side is NULL. */
  static final int UNKNOWN = Integer.MIN_VALUE;

  static Candidate of(String operation, Expr subject, Expr other) {
    Comparison comparison = Comparison.between(operation, subject, other);
    return new Candidate(
        Coercions.jsonSourceType(subject), comparison, Comparand.of(other, comparison));
  }

  /** One that is compared as {@code =} does it. */
  static Candidate exacting(String operation, Expr subject, Expr other) {
    Comparison comparison = Comparison.between(operation, subject, other);
    return new Candidate(
        Coercions.jsonSourceType(subject), comparison, Comparand.exacting(other, comparison));
  }

  /** The sign of the subject minus the candidate, or {@link #UNKNOWN}. */
  int compare(Value subject, Value[] row, Environment env) {
    Value left =
        comparison.takes(subjectType) ? subject : comparison.convert(subject, subjectType, env);
    Value right = value.evaluate(row, env);
    return left.isNull() || right.isNull()
        ? UNKNOWN
        : Integer.signum(comparison.compare(left, right));
  }

  boolean mayBeUnknown(Expr subject) {
    return value.nullable() || Comparand.of(subject, comparison).nullable();
  }
}
