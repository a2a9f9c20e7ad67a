package io.rowlock.sql.pattern;

import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.error.ErrorCode;
import io.rowlock.sql.error.ErrorKind;

/** What can be wrong with a regular expression. */
public enum PatternError implements ErrorCode {
  ILLEGAL_ARGUMENT(3685, ErrorKind.REQUEST, "Illegal argument to a regular expression."),
  INDEX_OUT_OF_BOUNDS(3686, ErrorKind.REQUEST, "Index out of bounds in regular expression search."),
  SYNTAX(3688, ErrorKind.REQUEST, "Syntax error in regular expression: %s"),
  BAD_ESCAPE(3689, ErrorKind.REQUEST, "Unrecognized escape sequence in regular expression."),
  MISMATCHED_PARENTHESIS(3691, ErrorKind.REQUEST, "Mismatched parenthesis in regular expression."),
  MAXIMUM_BELOW_MINIMUM(
      3693, ErrorKind.REQUEST, "The maximum is less than the minimum in a {min,max} interval."),
  BAD_BACK_REFERENCE(3694, ErrorKind.REQUEST, "Invalid back-reference in regular expression."),
  LOOKBEHIND_UNBOUNDED(
      3695,
      ErrorKind.REQUEST,
      "The look-behind assertion exceeds the limit in regular expression."),
  UNCLOSED_BRACKET(
      3696, ErrorKind.REQUEST, "The regular expression contains an unclosed bracket expression."),
  BAD_RANGE(
      3697,
      ErrorKind.REQUEST,
      "The regular expression contains an [x-y] character range where x comes after y."),
  STACK_OVERFLOW(3698, ErrorKind.LIMIT, "Overflow in the regular expression backtrack stack."),
  TIME_OUT(3699, ErrorKind.LIMIT, "Timeout exceeded in regular expression match."),
  TOO_BIG(
      3700,
      ErrorKind.LIMIT,
      "The regular expression pattern exceeds limits on size or complexity.");

  private final Definition definition;

  PatternError(int number, ErrorKind kind, String format) {
    definition = new Definition(number, "HY000", kind, format);
  }

  @Override
  public Definition definition() {
    return definition;
  }
}
