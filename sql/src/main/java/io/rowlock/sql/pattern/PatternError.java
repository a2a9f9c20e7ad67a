package io.rowlock.sql.pattern;

import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.error.ErrorCode;
import io.rowlock.sql.error.ErrorKind;

/** What can be wrong with a regular expression. */
public enum PatternError implements ErrorCode {
  ILLEGAL_ARGUMENT(3685, ErrorKind.REQUEST, "Illegal argument to a regular expression."),
  INDEX_OUT_OF_BOUNDS(3686, ErrorKind.REQUEST, "Index out of bounds in regular expression search."),
  SYNTAX(3688, ErrorKind.REQUEST, "Syntax error in regular expression: %s"),
  MISMATCHED_PARENTHESIS(3691, ErrorKind.REQUEST, "Mismatched parenthesis in regular expression."),
  UNCLOSED_BRACKET(
      3696, ErrorKind.REQUEST, "The regular expression contains an unclosed bracket expression."),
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
