package io.rowlock.query.ddl;

import io.rowlock.sql.error.ErrorCode;
import io.rowlock.sql.parser.SyntaxError;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** The rules for the names that DDL gives. */
final class Identifiers {
  /** In characters, as in MySQL. */
  static final int MAX_LENGTH = 64;

  private Identifiers() {}

  static String check(String name, ErrorCode ifBad) {
    if (name.isEmpty() || name.endsWith(" ") || name.indexOf('\0') >= 0) {
      throw ifBad.error(name);
    }
    if (name.codePointCount(0, name.length()) > MAX_LENGTH) {
      throw SyntaxError.NAME_TOO_LONG.error(name);
    }
    return name;
  }

  /** The prefix and the first number, from the given one up, that makes a name not yet taken. */
  static String numbered(String prefix, int first, Predicate<String> taken) {
    return IntStream.iterate(first, n -> n + 1)
        .mapToObj(n -> prefix + n)
        .filter(taken.negate())
        .findFirst()
        .orElseThrow();
  }
}
