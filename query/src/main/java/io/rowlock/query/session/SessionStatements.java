package io.rowlock.query.session;

import io.rowlock.query.access.Privilege;
import io.rowlock.query.account.AccountEditor;
import io.rowlock.query.account.Accounts;
import io.rowlock.query.account.GrantTarget;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.SystemSchemas;
import io.rowlock.query.exec.Execution;
import io.rowlock.query.exec.Failures;
import io.rowlock.query.plan.PlanError;
import io.rowlock.query.result.Result;
import io.rowlock.query.variable.Settings;
import io.rowlock.query.variable.Variable;
import io.rowlock.sql.ast.AccountCommand;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Hint;
import io.rowlock.sql.ast.Limit;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.SessionCommand;
import io.rowlock.sql.ast.Statement;
import io.rowlock.sql.ast.TransactionControl;
import io.rowlock.sql.ast.Write;
import io.rowlock.sql.error.Warning;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** Runs queries, writes, and the statements about sessions, transactions and accounts. */
public final class SessionStatements {
  private SessionStatements() {}

  /** May throw as well as fail the future. */
  public static CompletableFuture<Result> run(Invocation invocation, Statement statement) {
    if (statement instanceof TransactionControl.SetTransaction set) {
      return new SetCommand(invocation).run(set);
    } else if (statement instanceof TransactionControl control) {
      return invocation.session().transaction.control(control).thenApply(done -> Result.NONE);
    } else if (statement instanceof SessionCommand command) {
      return sessionCommand(invocation, command);

    } else if (statement instanceof AccountCommand command) {
      return accountCommand(invocation, command);
    }
    Write.Source.FromFile file = Write.Source.FromFile.of(statement);
    if (file != null) {
      return FileLoad.run(invocation, statement, file.name());
    }
    return statement instanceof Query query && invocation.procedures().isEmpty()
        ? query(invocation, query)
        : invocation.run(statement);
  }

  /** The client's own query, which the session's limits apply to. */
  private static CompletableFuture<Result> query(Invocation invocation, Query query) {
    Settings settings = invocation.session().settings();
    Value rows = settings.get(Variable.SQL_SELECT_LIMIT);
    Query limited =
        rows.equals(Variable.SQL_SELECT_LIMIT.initial())
            ? query
            : query.limitedByDefault(
                new Limit(new Expression.Literal(rows, SqlType.BIGINT_UNSIGNED), null));
    long millis = timeLimit(query, settings);
    CompletableFuture<Result> running = invocation.run(limited);
    return millis == 0 ? running : new TimeLimit(invocation.session(), millis).watch(running);
  }

  /** A hint in the query's first block goes before the session's limit. */
  private static long timeLimit(Query query, Settings settings) {
    Query.Select first = query.firstBlock();
    for (Hint hint : first == null ? List.<Hint>of() : first.hints()) {
      if (hint instanceof Hint.TimeLimit limit && limit.millis() > 0) {
        return limit.millis();
      }
    }
    return settings.number(Variable.MAX_EXECUTION_TIME);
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
          .thenApply(
              found -> found.warning(selectInto(invocation, into.variables(), found.rows())));
    } else if (command instanceof SessionCommand.Do evaluation) {
      return invocation
          .evaluate(evaluation.expressions())
          .thenApply(done -> done.warning(Result.NONE));
    } else if (command instanceof SessionCommand.Kill kill) {
      return invocation
          .evaluate(List.of(kill.connectionId()))
          .thenCompose(
              id ->
                  invocation
                      .database()
                      .connections()
                      .kill(
                          invocation.principal(),
                          id.values().get(0).value().toLong(),
                          kill.queryOnly()))
          .handleAsync(
              (done, failure) -> {
                if (failure != null) {
                  throw Failures.explain(failure);
                }
                return Result.NONE;
              },
              session.connection().home());
    }
    if (command instanceof SessionCommand.Use use) {
      session.use(invocation.resolveSchema(use.schema()));
      return CompletableFuture.completedFuture(Result.NONE);
    }
    return lockOrFlush(invocation, command).thenApply(done -> Result.NONE);
  }

  private static CompletableFuture<?> lockOrFlush(Invocation invocation, SessionCommand command) {
    Session session = invocation.session();
    session.useState();
    if (command instanceof SessionCommand.LockTables lock) {
      return session.tableLocks().lock(invocation, lock.tables());
    } else if (command instanceof SessionCommand.UnlockTables) {
      return session.tableLocks().unlock();
    }
    invocation.principal().require(Privilege.RELOAD, GrantTarget.SERVER);
    if (!(command instanceof SessionCommand.FlushWithReadLock flush)) {
      // What is committed is on disk, and Rowlock has none of the logs and caches that FLUSH
      // renews.
      return session.transaction.commit();
    }
    session.tableLocks().requireNone();
    return flush.tables().isEmpty()
        ? session.tableLocks().lockServer()
        : session
            .tableLocks()
            .lock(
                invocation,
                flush.tables().stream()
                    .map(name -> new SessionCommand.TableLock(name, null, false))
                    .toList());
  }

  private static Result selectInto(
      Invocation invocation, List<String> variables, List<List<Constant>> rows) {
    if (rows.isEmpty()) {
      return Result.of(0, List.of(Warning.of(SessionError.NO_DATA.error())));
    }
    if (rows.size() > 1 || rows.get(0).size() != variables.size()) {
      throw rows.size() > 1 ? SessionError.TOO_MANY_ROWS.error() : PlanError.UNION_WIDTH.error();
    }
    Map<String, Constant> values = new HashMap<>();
    for (int i = 0; i < variables.size(); i++) {
      values.put(variables.get(i), rows.get(0).get(i));
    }
    new SetCommand(invocation).assignUserVariables(values);
    return Result.of(1, List.of());
  }

  private static CompletableFuture<Result> accountCommand(
      Invocation invocation, AccountCommand command) {
    Accounts accounts = invocation.database().accounts();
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
              requireGrantedTable(invocation, command);
              return Result.of(0, notes.stream().limit(Execution.MAX_WARNINGS).toList());
            })
        .thenCompose(
            result ->
                accounts
                    .whenCurrent()
                    .thenApplyAsync(told -> result, invocation.session().connection().home()))
        .thenApply(
            result -> {
              if (command instanceof AccountCommand.FlushPrivileges) {
                accounts.forgetPasswords();
              }
              return result;
            });
  }

  /** Checked last, so that only those who may grant on a table learn whether it exists. */
  private static void requireGrantedTable(Invocation invocation, AccountCommand command) {
    if (command instanceof AccountCommand.Grant grant
        && grant.level() instanceof AccountCommand.Level.Table table
        && Collections.disjoint(grant.privileges(), List.of("ALL", "CREATE"))) {
      ObjectName name = invocation.resolve(table.name());
      if (SystemSchemas.named(name.schema()).isEmpty()) {
        invocation.database().catalog().require(name);
      }
    }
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
