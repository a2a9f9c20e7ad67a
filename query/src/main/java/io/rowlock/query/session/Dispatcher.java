package io.rowlock.query.session;

import io.rowlock.query.account.AccountEditor;
import io.rowlock.query.account.Accounts;
import io.rowlock.query.account.GrantTarget;
import io.rowlock.query.ast.AccountCommand;
import io.rowlock.query.ast.Definition;
import io.rowlock.query.ast.SessionCommand;
import io.rowlock.query.ast.Show;
import io.rowlock.query.ast.Statement;
import io.rowlock.query.ast.TransactionControl;
import io.rowlock.query.error.Warning;
import io.rowlock.query.exec.Failures;
import io.rowlock.query.expr.Constant;
import io.rowlock.query.plan.PlanError;
import io.rowlock.query.result.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Sends a statement to whatever runs its family. */
final class Dispatcher {
  private Dispatcher() {}

  /** May throw as well as fail the future. */
  static CompletableFuture<Result> run(Invocation invocation, Statement statement) {
    Services services = invocation.services();
    if (statement instanceof TransactionControl.SetTransaction set) {
      return new SetCommand(invocation).run(set);
    } else if (statement instanceof TransactionControl control) {
      return invocation.session().transaction.control(control).thenApply(done -> Result.NONE);
    } else if (statement instanceof SessionCommand command) {
      return sessionCommand(invocation, command);
    } else if (statement instanceof Definition definition) {
      return services.handlers().define(invocation, definition);
    } else if (statement instanceof Show show) {
      return services.handlers().show(invocation, show);
    } else if (statement instanceof AccountCommand command) {
      return accountCommand(invocation, command);
    } else if (statement instanceof Statement.CallProcedure call) {
      return ProcedureCall.run(invocation, call);
    }
    return invocation.run(statement);
  }

  private static CompletableFuture<Result> sessionCommand(
      Invocation invocation, SessionCommand command) {
    Session session = invocation.session();
    if (command instanceof SessionCommand.SetVariables set) {
      return new SetCommand(invocation).run(set);
    } else if (command instanceof SessionCommand.SelectInto into) {
      session.useState();
      return invocation
          .firstRows(into.query())
          .thenApply(rows -> selectInto(invocation, into.variables(), rows));
    } else if (command instanceof SessionCommand.Do evaluation) {
      return invocation.evaluate(evaluation.expressions()).thenApply(values -> Result.NONE);
    } else if (command instanceof SessionCommand.Kill kill) {
      return invocation
          .evaluate(List.of(kill.connectionId()))
          .thenCompose(
              id ->
                  invocation
                      .services()
                      .connections()
                      .kill(invocation.principal(), id.get(0).value().toLong(), kill.queryOnly()))
          .handleAsync(
              (done, failure) -> {
                if (failure != null) {
                  throw Failures.explain(failure);
                }
                return Result.NONE;
              },
              session.connection().home());
    }
    session.use(invocation.resolveSchema(((SessionCommand.Use) command).schema()));
    return CompletableFuture.completedFuture(Result.NONE);
  }

  private static Result selectInto(
      Invocation invocation, List<String> variables, List<List<Constant>> rows) {
    if (rows.isEmpty()) {
      return Result.of(0, List.of(Warning.of(SessionError.NO_DATA.error())));
    }
    if (rows.size() > 1 || rows.get(0).size() != variables.size()) {
      throw rows.size() > 1 ? SessionError.TOO_MANY_ROWS.error() : PlanError.UNION_WIDTH.error();
    }
    for (int i = 0; i < variables.size(); i++) {
      new SetCommand(invocation).assignUserVariable(variables.get(i), rows.get(0).get(i));
    }
    return Result.of(1, List.of());
  }

  private static CompletableFuture<Result> accountCommand(
      Invocation invocation, AccountCommand command) {
    Accounts accounts = invocation.services().accounts();
    return invocation
        .runAlone(
            attempt -> {
              List<Warning> notes = new ArrayList<>();
              new AccountEditor(
                      attempt,
                      invocation.principal(),
                      level -> targetOf(invocation, level),
                      notes::add)
                  .run(command);
              return Result.of(0, notes);
            })
        .thenApply(
            result -> {
              accounts.reload();
              if (command instanceof AccountCommand.FlushPrivileges) {
                accounts.forgetPasswords();
              }
              return result;
            });
  }

  private static GrantTarget targetOf(Invocation invocation, AccountCommand.Level level) {
    if (level instanceof AccountCommand.Level.Table table) {
      return GrantTarget.of(invocation.resolve(table.name()));
    }
    return level instanceof AccountCommand.Level.Schema schema
        ? GrantTarget.of(invocation.resolveSchema(schema.name()))
        : GrantTarget.SERVER;
  }
}
