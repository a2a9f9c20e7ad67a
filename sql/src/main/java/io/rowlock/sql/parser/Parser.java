package io.rowlock.sql.parser;

import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.Statement;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.value.SqlType;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads SQL text. Every method fails with a {@link QueryException}: a {@link SyntaxError}, {@link
 * GeneralError#NOT_SUPPORTED} for a feature that Rowlock lacks, or the error of a bad type.
 *
 * <p>So that {@link SqlWriter} can print any tree, the MySQL dialect also takes what only the thin
 * one has otherwise: {@code ?1}, {@code NULLS FIRST}, {@code OFFSET} alone, {@code MERGE}, any
 * column type in {@code CAST}, and a collation as a string's introducer.
 */
public final class Parser {
  /**
   * The deepest tree, and the deepest brackets. A chain such as {@code a + b + c} takes a level for
   * each operator, unless that is AND or OR, and a query block takes three. This is what lets every
   * walk of a tree recurse on a 512 KiB stack: compiled code can take 2 KiB a level.
   */
  public static final int MAX_DEPTH = 100;

  /**
   * The most tokens in a statement, which bounds the memory that parsing takes. A statement that
   * mysqldump fills with rows has fewer bytes than this.
   */
  public static final int MAX_TOKENS = 1 << 20;

  /** The most parameters, as in MySQL. */
  public static final int MAX_PARAMETERS = 65_535;

  /** The longest name, which is MySQL's longest alias. The catalog has its own, lower limit. */
  public static final int MAX_NAME_LENGTH = 256;

  /** The heap that a token takes while its statement is being parsed. */
  public static final int PARSING_BYTES_PER_TOKEN = 128;

  private static final int TREE_BYTES_PER_TOKEN = 48;

  /** A statement, and how many arguments it takes. */
  public record Parsed(Statement statement, int parameterCount, int tokenCount) {
    /** About the heap that the tree takes, beside its strings. */
    public long treeBytes() {
      return (long) TREE_BYTES_PER_TOKEN * tokenCount;
    }
  }

  private Parser() {}

  /** For a caller that sets memory aside before it parses. This itself takes next to none. */
  public static int countTokens(String sql, Syntax syntax) {
    return Lexer.count(sql, syntax);
  }

  /**
   * Reads one statement, which may end with a semicolon. Two fail with {@link
   * SyntaxError#SEVERAL_STATEMENTS}, and none with {@link SyntaxError#EMPTY_QUERY}.
   */
  public static Parsed parse(String sql, Syntax syntax) {
    Tokens in = new Tokens(sql, syntax);
    if (in.at(Token.Kind.END) || (in.at(";") && in.peek(1).kind() == Token.Kind.END)) {
      throw SyntaxError.EMPTY_QUERY.error();
    }
    Statement statement = new StatementParser(in).statement();
    while (in.accept(";")) {
      if (!in.at(Token.Kind.END) && !in.at(";")) {
        throw in.severalStatements();
      }
    }
    return whole(in, new Parsed(statement, in.parameterCount(), in.mark()));
  }

  /**
   * Where the statement that starts at {@code from} ends: just after its semicolon, or at the end
   * of the text. Nothing after that is read. A procedure's body and a versioned comment are not
   * cut. It never fails: a statement that cannot be split into tokens takes the rest of the text,
   * and {@link #parse} reports its fault.
   */
  public static int endOfStatement(String sql, int from, Syntax syntax) {
    try {
      return sql.indexOf(';', from) < 0 ? sql.length() : StatementEnd.find(sql, from, syntax);
    } catch (QueryException malformed) {
      return sql.length();
    }
  }

  /** Whether the text has a comment and no statement. MySQL answers that with OK, not with 1065. */
  public static boolean holdsOnlyComments(String sql, Syntax syntax) {
    try {
      Lexer lexer = new Lexer(sql, 0, syntax);
      Token first = lexer.advance();
      return (first.key().equals(";") ? lexer.advance() : first).kind() == Token.Kind.END
          && !sql.substring(0, first.start()).isBlank();
    } catch (QueryException malformed) {
      return false;
    }
  }

  /** The pieces of text before, between and after its question marks. It need not parse. */
  public static List<String> splitAtParameters(String sql, Syntax syntax) {
    List<String> pieces = new ArrayList<>();
    int start = 0;
    for (Token token : Lexer.tokenize(sql, syntax)) {
      if (token.kind() == Token.Kind.PARAMETER && token.text().isEmpty()) {
        pieces.add(sql.substring(start, token.start()));
        start = token.end();
      }
    }
    pieces.add(sql.substring(start));
    return pieces;
  }

  /** The syntax error of a text that has a parameter, though it is not being prepared. */
  public static QueryException unexpectedParameter(String sql, Syntax syntax) {
    return SyntaxError.SYNTAX.near(
        sql, sql.indexOf('?', splitAtParameters(sql, syntax).get(0).length()));
  }

  public static Expression parseExpression(String sql, Syntax syntax) {
    Tokens in = new Tokens(sql, syntax);
    return whole(in, new ExpressionParser(in).expression());
  }

  public static Query parseQuery(String sql, Syntax syntax) {
    Tokens in = new Tokens(sql, syntax);
    return whole(in, new QueryParser(in).query());
  }

  /** Reads a column's type. Text that names no collation gets the dialect's default. */
  public static SqlType parseType(String sql, Syntax syntax) {
    Tokens in = new Tokens(sql, syntax);
    return whole(in, new TypeParser(in).standaloneType(""));
  }

  /** Reads {@link Definition.CreateProcedure#bodyText} again. */
  public static List<Statement> parseProcedureBody(
      String sql, List<String> parameterNames, Syntax syntax) {
    Tokens in = new Tokens(sql, syntax);
    return whole(in, new ProcedureParser(in).body(parameterNames));
  }

  private static <T> T whole(Tokens in, T result) {
    if (!in.at(Token.Kind.END)) {
      throw in.unexpected();
    }
    return result;
  }
}
