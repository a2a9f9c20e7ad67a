package io.rowlock.query.session;

import io.rowlock.query.ast.Expression;
import io.rowlock.query.ast.Query;
import io.rowlock.query.ast.Statement;
import io.rowlock.query.ast.Write;
import io.rowlock.query.expr.Constant;
import io.rowlock.query.sql.SqlWriter;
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
