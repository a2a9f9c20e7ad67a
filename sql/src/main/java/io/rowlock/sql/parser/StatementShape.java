package io.rowlock.sql.parser;

import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.RawBytes;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The text of a query or a write with question marks in place of its values. Most drivers write
 * their arguments into the text, and this lets such statements share a tree and a plan.
 *
 * <p>An argument means what its literal would, except where a literal's spelling counts: it names a
 * column in a select list, and a number is a position in ORDER BY. So only those of conditions,
 * assignments and inserted rows are taken out. A question mark where the grammar takes none makes
 * the template fail to parse, and the caller then reads the text as it is.
 */
public record StatementShape(String template, List<Expression.Literal> literals) {
  private static final Set<String> WRITES = Set.of("INSERT", "REPLACE", "UPDATE", "DELETE");
  private static final Set<String> AFTER_VALUES =
      Set.of("SELECT", "GROUP", "HAVING", "WINDOW", "ORDER", "LIMIT", "RETURNING", "JSON_TABLE");
  private static final Set<String> BEFORE_VALUE =
      Set.of("=", "<>", "!=", "<", "<=", ">", ">=", "BETWEEN", "AND", "(", ",");

  /** Null for another kind of statement, and for one that has parameters already. */
  public static @Nullable StatementShape of(String sql, Syntax syntax) {
    Lexer lexer = new Lexer(sql, 0, syntax);
    Token previous = lexer.advance();
    boolean inValues = WRITES.contains(previous.key());
    if (!inValues && !previous.key().equals("SELECT")) {
      return null;
    }
    StringBuilder template = new StringBuilder(sql.length());
    List<Expression.Literal> literals = new ArrayList<>();
    int copied = 0;
    boolean ended = false;
    Token earlier = previous;
    for (Token token = lexer.advance(); token.kind() != Token.Kind.END; token = lexer.advance()) {
      if (token.kind() == Token.Kind.PARAMETER) {
        return null;
      }
      if (token.kind() == Token.Kind.WORD) {
        inValues |= token.key().equals("WHERE");
        ended |= AFTER_VALUES.contains(token.key());
      } else if (inValues && !ended && isPlainLiteral(token)) {
        boolean negative =
            token.isNumber() && previous.key().equals("-") && BEFORE_VALUE.contains(earlier.key());
        if (negative || BEFORE_VALUE.contains(previous.key()) || isSum(earlier, previous, syntax)) {
          // The space keeps a number that follows from being read as that of the parameter.
          template.append(sql, copied, (negative ? previous : token).start()).append("? ");
          copied = token.end();
          literals.add(
              token.isNumber()
                  ? Literals.number(token, negative)
                  : Literals.text(token.text(), Collation.DEFAULT));
        }
      }
      earlier = previous;
      previous = token;
    }
    return new StatementShape(template.append(sql, copied, sql.length()).toString(), literals);
  }

  private static boolean isPlainLiteral(Token token) {
    return token.isNumber()
        || (token.kind() == Token.Kind.STRING && !RawBytes.occurIn(token.text()));
  }

  /** Whether the token adds to a column or takes from it, and is no sign of what follows. */
  private static boolean isSum(Token operand, Token operator, Syntax syntax) {
    return (operator.key().equals("+") || operator.key().equals("-"))
        && operand.isName()
        && !ReservedWords.contains(operand.key(), syntax);
  }
}
