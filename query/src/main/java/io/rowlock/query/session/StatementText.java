package io.rowlock.query.session;

import io.rowlock.query.ast.Query;
import io.rowlock.query.ast.Statement;
import io.rowlock.query.ast.Write;
import io.rowlock.query.sql.SqlWriter;

/** A statement as operators see it, in the process list, the console and the log. */
public final class StatementText {
  private StatementText() {}

  /** Of any but a query or a write only the kind is shown, so no account's password ever is. */
  public static String of(Statement statement, int maxLength) {
    return statement instanceof Query || statement instanceof Write
        ? SqlWriter.writeStart(statement, maxLength)
        : statement.getClass().getSimpleName();
  }
}
