package io.rowlock.query.database;

import io.rowlock.query.ddl.Definitions;
import io.rowlock.query.prepared.NamedStatements;
import io.rowlock.query.result.Result;
import io.rowlock.query.session.Invocation;
import io.rowlock.query.session.Session;
import io.rowlock.query.session.SessionStatements;
import io.rowlock.query.session.StatementText;
import io.rowlock.query.system.ShowStatements;
import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.ast.SessionCommand;
import io.rowlock.sql.ast.Show;
import io.rowlock.sql.ast.Statement;
import io.rowlock.sql.expr.Constant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The way to run a statement. DDL, SHOW and CALL are built on top of sessions, so it is here, above
 * them all, that a statement is sent to whatever runs its family.
 */
public final class Statements {
  private Statements() {}

  /** Runs a statement, on the session's thread. The caller reads or closes the result's rows. */
  public static CompletableFuture<Result> execute(
      Session session, Statement statement, List<Constant> arguments) {
    return execute(session, statement, arguments, false);
  }

  /**
   * @param prepared whether the client had prepared it, which only the statement history shows
   */
  public static CompletableFuture<Result> execute(
      Session session, Statement statement, List<Constant> arguments, boolean prepared) {
    return session.run(new StatementText(statement, arguments), prepared, Statements::dispatch);
  }

  public static CompletableFuture<Result> execute(Session session, StatementText text) {
    return session.run(text, false, Statements::dispatch);
  }

  /** Runs a statement that was prepared while the given schema was the current one. */
  public static CompletableFuture<Result> executePrepared(
      Session session, Statement statement, List<Constant> arguments, @Nullable String schema) {
    return session.run(
        new StatementText(statement, arguments),
        true,
        (invocation, same) -> dispatch(invocation.inSchema(schema), same));
  }

  static CompletableFuture<Result> dispatch(Invocation invocation, Statement statement) {
    if (statement instanceof Definition definition) {
      return Definitions.run(invocation, definition);
    } else if (statement instanceof Show show) {
      return new ShowStatements(invocation).run(show);
    } else if (statement instanceof Statement.CallProcedure call) {
      return ProcedureCall.run(invocation, call);
    } else if (statement instanceof SessionCommand.Prepare prepare) {
      return NamedStatements.of(invocation.session()).prepare(invocation, prepare);
    } else if (statement instanceof SessionCommand.Execute execute) {
      return NamedStatements.of(invocation.session())
          .execute(invocation, execute, Statements::dispatch);
    } else if (statement instanceof SessionCommand.Deallocate deallocate) {
      return CompletableFuture.completedFuture(
          NamedStatements.of(invocation.session()).deallocate(deallocate.name()));
    }
    return SessionStatements.run(invocation, statement);
  }
}
