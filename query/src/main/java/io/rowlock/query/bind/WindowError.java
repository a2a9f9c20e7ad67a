package io.rowlock.query.bind;

import io.rowlock.sql.error.ErrorCode;
import io.rowlock.sql.error.ErrorKind;

/** What can be wrong with a window, or with where a window function stands. */
public enum WindowError implements ErrorCode {
  UNDEFINED(3579, "Window name '%s' is not defined."),
  CIRCULAR(3580, "There is a circularity in the window dependency graph."),
  PARTITIONED_AGAIN(3581, "A window which depends on another cannot define partitioning."),
  BASE_HAS_FRAME(
      3582, "Window '%s' has a frame definition, so cannot be referenced by another window."),
  ORDERED_AGAIN(3583, "Window '%s' cannot inherit '%s' since both contain an ORDER BY clause."),
  STARTS_AT_END(3584, "Window '%s': frame start cannot be UNBOUNDED FOLLOWING."),
  ENDS_AT_START(3585, "Window '%s': frame end cannot be UNBOUNDED PRECEDING."),
  BAD_BOUND(3586, "Window '%s': frame start or end is negative, NULL or of non-integral type"),
  BAD_RANGE_ORDER(
      3587,
      "Window '%s' with RANGE N PRECEDING/FOLLOWING frame requires exactly one ORDER BY expression, of numeric or temporal type"),
  INTERVAL_NEEDED(
      3588,
      "Window '%s' with RANGE frame has ORDER BY expression of datetime type. Only INTERVAL bound value allowed."),
  NUMBER_NEEDED(
      3589,
      "Window '%s' with RANGE frame has ORDER BY expression of numeric type, INTERVAL bound value not allowed."),
  VARYING_BOUND(3590, "Window '%s' has a non-constant frame bound."),
  DEFINED_TWICE(3591, "Window '%s' is defined twice."),
  POSITION_AS_KEY(
      3592,
      "Window '%s': ORDER BY or PARTITION BY uses legacy position indication which is not supported, use expression."),
  MISPLACED(3593, "You cannot use the window function '%s' in this context."),
  MISPLACED_ALIAS(
      3594,
      "You cannot use the alias '%s' of an expression containing a window function in this context."),
  NESTED(3595, "You cannot nest a window function in the specification of window '%s'."),
  INTERVAL_OF_ROWS(3596, "Window '%s': INTERVAL can only be used with RANGE frames.");

  private final Definition definition;

  WindowError(int number, String format) {
    definition = new Definition(number, "HY000", ErrorKind.REQUEST, format);
  }

  @Override
  public Definition definition() {
    return definition;
  }
}
