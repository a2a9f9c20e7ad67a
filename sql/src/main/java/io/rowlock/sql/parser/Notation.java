package io.rowlock.sql.parser;

import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.Syntax;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Prints definitions as MySQL's SHOW CREATE and {@code information_schema} do, for the tools that
 * parse them: every operator in brackets, and no space after a comma. The text means the same on
 * both servers. What the catalog stores is {@link SqlWriter}'s.
 *
 * @param quote the character around names
 * @param quotesAll false to quote only the names that need it
 */
public record Notation(char quote, boolean quotesAll) {
  public static final Notation DEFAULT = new Notation('`', true);

  private static final Pattern PLAIN_NAME = Pattern.compile("[A-Za-z][A-Za-z0-9_$]*");

  public String name(String name) {
    if (!quotesAll
        && PLAIN_NAME.matcher(name).matches()
        && !ReservedWords.contains(name.toUpperCase(Locale.ROOT), Syntax.MYSQL)) {
      return name;
    }
    String mark = String.valueOf(quote);
    return mark + name.replace(mark, mark + mark) + mark;
  }

  /** An expression of a table's definition, in which each string names its character set. */
  public String expression(Expression expression) {
    SqlText out = new SqlText(this, null);
    new ExpressionWriter(out).write(expression);
    return out.toString();
  }

  /**
   * A view's query.
   *
   * @param defaultSchema where its unqualified tables are
   * @param omittedSchema one whose name goes without saying
   */
  public String query(Query query, String defaultSchema, @Nullable String omittedSchema) {
    SqlText out = new SqlText(this, new ViewNames(defaultSchema, omittedSchema));
    new QueryWriter(out).write(query);
    return out.toString();
  }
}
