package io.rowlock.query.session;

import io.rowlock.sql.ast.AccountCommand;
import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.SessionCommand;
import io.rowlock.sql.ast.Statement;
import io.rowlock.sql.ast.Write;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.parser.SqlWriter;
import io.rowlock.sql.value.CharacterSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A statement with its arguments. Operators see it in the process list, the console and the log.
 *
 * @param sql what the client sent, if that says it all. Otherwise the text is made from the tree
 */
public record StatementText(Statement statement, List<Constant> arguments, @Nullable String sql) {
  public StatementText(Statement statement, List<Constant> arguments) {
    this(statement, arguments, null);
  }

  /** Only its kind is shown if it may hold a password, or cannot be written from its tree. */
  public String start(int maxLength) {
    if (sql != null && !mayHoldPassword()) {
      return CharacterSet.UTF8MB4.restrict(
          sql.substring(0, Math.min(maxLength, sql.length())).strip());
    }
    return statement instanceof Query || statement instanceof Write
        ? SqlWriter.writeStart(
            statement,
            arguments.stream()
                .map(each -> new Expression.Literal(each.value(), each.type()))
                .toList(),
            maxLength)
        : statement.getClass().getSimpleName();
  }

  private boolean mayHoldPassword() {
    return statement instanceof AccountCommand
        || statement instanceof SessionCommand.Prepare
        || statement instanceof Definition.CreateProcedure;
  }
}
