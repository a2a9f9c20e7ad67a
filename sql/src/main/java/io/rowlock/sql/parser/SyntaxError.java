package io.rowlock.sql.parser;

import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.error.ErrorCode;
import io.rowlock.sql.error.ErrorKind;
import io.rowlock.sql.error.QueryException;

/** Failures that the text of a statement alone can cause. DDL finds some of them too. */
public enum SyntaxError implements ErrorCode {
  SYNTAX(
      1064,
      "42000",
      "You have an error in your SQL syntax; check the manual that corresponds to your MySQL server version for the right syntax to use near '%s' at line %s"),
  /** Text follows the semicolon. To a MySQL client it looks just like {@link #SYNTAX}. */
  SEVERAL_STATEMENTS(1064, "42000", SYNTAX.definition.format()),
  EMPTY_QUERY(1065, "42000", "Query was empty"),
  NAME_TOO_LONG(1059, "42000", ErrorKind.LIMIT, "Identifier name '%s' is too long"),
  INVALID_DEFAULT(1067, "42000", "Invalid default value for '%s'"),
  LITERAL_DEFAULT(
      1101,
      "42000",
      "BLOB, TEXT or JSON column '%s' can't have a default value, unless that is in brackets"),
  WRONG_USAGE(1221, "HY000", "Incorrect usage of %s and %s"),
  MISPLACED_OPTION(1234, "42000", "Incorrect usage/placement of '%s'"),
  DERIVED_TABLE_NEEDS_ALIAS(1248, "42000", "Every derived table must have its own alias"),
  SERVER_FILE(
      1290,
      "HY000",
      "Rowlock reads no file of the server's host for a client. Use LOAD DATA LOCAL INFILE"),
  INVALID_ON_UPDATE(1294, "HY000", "Invalid ON UPDATE clause for '%s' column"),
  NESTED_PROCEDURE(1303, "2F003", "Can't create a PROCEDURE from within another stored routine"),
  NOT_IN_PROCEDURE(1314, "0A000", "%s is not allowed in stored procedures"),
  DUPLICATE_PARAMETER(1330, "42000", "Duplicate parameter: %s"),
  VIEW_WITH_VARIABLE(1351, "HY000", "View's SELECT contains a variable or parameter"),
  TOO_MANY_PARAMETERS(
      1390, "HY000", ErrorKind.LIMIT, "Prepared statement contains too many placeholders"),
  ZERO_KEY_PART(1391, "HY000", "Key part '%s' length cannot be 0"),
  TOO_DEEP(1473, "HY000", ErrorKind.LIMIT, "Too high level of nesting: the limit is %s"),
  WRONG_LITERAL(1525, "HY000", "Incorrect %s value: '%s'"),
  TOO_MANY_TOKENS(
      3170,
      "HY000",
      ErrorKind.LIMIT,
      "The statement has more than %s tokens. Parser bailed out for this query."),
  TABLE_FUNCTION_NEEDS_ALIAS(3667, "42000", "Every table function must have an alias");

  private static final int EXCERPT_LENGTH = 80;

  private final Definition definition;

  SyntaxError(int number, String sqlState, String format) {
    this(number, sqlState, ErrorKind.REQUEST, format);
  }

  SyntaxError(int number, String sqlState, ErrorKind kind, String format) {
    definition = new Definition(number, sqlState, kind, format);
  }

  @Override
  public Definition definition() {
    return definition;
  }

  /** A failure that quotes the text from {@code offset} on, and gives its line. */
  QueryException near(String sql, int offset) {
    long line = 1 + sql.chars().limit(offset).filter(c -> c == '\n').count();
    return error(excerpt(sql.substring(offset)), line);
  }

  /** As much of a client's text as a message quotes. */
  static String excerpt(String text) {
    return prefix(text, EXCERPT_LENGTH);
  }

  /** The start of a text, never ending in half a character. */
  static String prefix(String text, int maxLength) {
    int end = Math.min(text.length(), maxLength);
    boolean splitsPair = end > 0 && Character.isHighSurrogate(text.charAt(end - 1));
    return text.substring(0, splitsPair ? end - 1 : end);
  }
}
