package io.rowlock.sql.parser;

import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.SelectItem;
import io.rowlock.sql.ast.Statement;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.ast.Write;
import java.util.List;

/**
 * Prints trees as SQL of the MySQL dialect, on one line, with every name quoted.
 *
 * <p>A tree that {@link Parser} made, in either dialect, parses back to an equal one. A tree built
 * in code may hold what no text spells, such as a JSON literal, and then parses back to one that
 * means the same. A select item's {@link SelectItem.Single#text} is not printed: give the item an
 * alias if its name must last. The catalog stores this text, so later parsers must read it too.
 */
public final class SqlWriter {
  private SqlWriter() {}

  public static String write(Expression expression) {
    SqlText out = new SqlText();
    new ExpressionWriter(out).write(expression);
    return out.toString();
  }

  public static String write(Query query) {
    SqlText out = new SqlText();
    new QueryWriter(out).write(query);
    return out.toString();
  }

  public static String write(Write write) {
    SqlText out = new SqlText();
    new WriteWriter(out).write(write);
    return out.toString();
  }

  /** The start of a query's or a write's text, for people. The rest is never computed. */
  public static String writeStart(
      Statement statement, List<Expression.Literal> arguments, int maxLength) {
    SqlText out = new SqlText(maxLength, arguments);
    try {
      if (statement instanceof Query query) {
        new QueryWriter(out).write(query);
      } else {
        new WriteWriter(out).write((Write) statement);
      }
      return out.toString();
    } catch (SqlText.Full full) {
      return out.toString().substring(0, maxLength);
    }
  }

  /** A constant, to stand in a text of this syntax. */
  public static String write(Expression.Literal literal, Syntax syntax) {
    SqlText out = new SqlText(syntax);
    new LiteralWriter(out).write(literal);
    return out.toString();
  }

  /** A name in back quotes. */
  public static String quoteName(String name) {
    return new SqlText().name(name).toString();
  }

  /** A string literal. */
  public static String quoteText(String text) {
    return quoteText(text, Syntax.STORED);
  }

  /** A string literal, to stand in a text of this syntax. */
  public static String quoteText(String text, Syntax syntax) {
    return new SqlText(syntax).string(text).toString();
  }
}
