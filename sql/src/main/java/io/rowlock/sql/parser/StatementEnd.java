package io.rowlock.sql.parser;

import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.parser.Token.Kind;
import java.util.Set;

/** Finds where one of several statements ends, reading no token of the next. */
final class StatementEnd {
  /** The words that may stand between a procedure's parameters and its body. */
  private static final Set<String> CHARACTERISTICS =
      ReservedWords.words(
          """
          COMMENT LANGUAGE SQL NOT DETERMINISTIC CONTAINS NO READS MODIFIES DATA SECURITY DEFINER
          INVOKER
          """);

  private final Lexer lexer;
  private Token token;

  private StatementEnd(Lexer lexer) {
    this.lexer = lexer;
    token = lexer.advance();
  }

  static int find(String sql, int from, Syntax syntax) {
    return new StatementEnd(new Lexer(sql, from, syntax)).end();
  }

  private int end() {
    if (accept("CREATE") && atProcedure()) {
      skipProcedure();
    }
    while (token.kind() != Kind.END && (!at(";") || lexer.inVersionedComment())) {
      token = lexer.advance();
    }
    return token.end();
  }

  private boolean atProcedure() {
    if (accept("DEFINER") && accept("=")) {
      do {
        token = lexer.advance();
      } while (token.kind() == Kind.AT_NAME || at("(") || at(")"));
    }
    return at("PROCEDURE");
  }

  /** Goes to the END of a body of several statements, or to the start of any other body. */
  private void skipProcedure() {
    int depth = 0;
    while (!(at(")") && --depth == 0) && !at(";") && token.kind() != Kind.END) {
      depth += at("(") ? 1 : 0;
      token = lexer.advance();
    }
    accept(")");
    while (CHARACTERISTICS.contains(token.key()) || token.kind() == Kind.STRING) {
      token = lexer.advance();
    }
    if (accept("BEGIN")) {
      // An END that closes a CASE never follows a semicolon.
      while (!at("END") && token.kind() != Kind.END) {
        while (!accept(";") && token.kind() != Kind.END) {
          token = lexer.advance();
        }
      }
    }
  }

  private boolean at(String key) {
    return token.key().equals(key);
  }

  private boolean accept(String key) {
    boolean found = at(key);
    if (found) {
      token = lexer.advance();
    }
    return found;
  }
}
