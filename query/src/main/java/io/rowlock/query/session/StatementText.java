package io.rowlock.query.session;

import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.Statement;
import io.rowlock.sql.ast.Write;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.parser.SqlWriter;
import java.util.List;

/** A statement as operators see it, in the process list, the console and the log. */
public record StatementText(Statement statement, List<Constant> arguments) {

  /** Of any but a query or a write only the kind is shown, so no account's password ever is. */
  public String start(int maxLength) {
    return statement instanceof Query || statement instanceof Write
        ? SqlWriter.writeStart(
            statement,
            arguments.stream()
                .map(each -> new Expression.Literal(each.value(), each.type()))
                .toList(),
            maxLength)
        : statement.getClass().getSimpleName();
  }
}
