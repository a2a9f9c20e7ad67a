package io.rowlock.query.prepared;

import io.rowlock.query.modify.Changes;
import io.rowlock.query.result.Result;
import io.rowlock.query.session.Invocation;
import io.rowlock.query.session.Session;
import io.rowlock.query.session.SessionError;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.SessionCommand;
import io.rowlock.sql.ast.Statement;
import io.rowlock.sql.ast.Write;
import io.rowlock.sql.expr.Constant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** {@code PREPARE}, {@code EXECUTE} and {@code DEALLOCATE PREPARE}, for one session. */
public final class NamedStatements implements Session.Part {
  /**
   * @param schema the one that was current when it was prepared, and in which it runs
   */
  private record Details(@Nullable String schema, int parameterCount) {}

  private final Session session;
  private final PreparedStatements<Details> statements;
  private final Map<String, Long> ids = new HashMap<>();

  /** These ids are negative, so that the connection's list has room for those of its protocol. */
  private long lastId;

  private NamedStatements(Session session) {
    this.session = session;
    this.statements = new PreparedStatements<>(session);
  }

  public static NamedStatements of(Session session) {
    session.useState();
    return (NamedStatements) session.namedStatements(NamedStatements::new);
  }

  /** A statement that had the name is gone even if this fails. */
  public CompletableFuture<Result> prepare(Invocation invocation, SessionCommand.Prepare prepare) {
    remove(prepare.name());
    String sql =
        (prepare.text() instanceof Expression.UserVariable variable
                ? session.userVariable(variable.name()).value()
                : ((Expression.Literal) prepare.text()).value())
            .text();
    return session
        .parse(sql)
        .thenApply(
            parsed -> {
              Statement statement = parsed.statement();
              if (statement instanceof SessionCommand.Prepare
                  || statement instanceof SessionCommand.Execute
                  || statement instanceof SessionCommand.Deallocate
                  || Write.Source.FromFile.of(statement) != null) {
                throw SessionError.NOT_PREPARABLE.error();
              }
              if (statement instanceof Query || statement instanceof Write) {
                within(invocation, invocation.schema(), List.of()).describe(statement);
              }
              long id = --lastId;
              // The text is kept, and so are the tree's strings, at up to two bytes a character.
              long heapBytes = parsed.treeBytes() + 4L * sql.length();
              statements.addChecked(
                  id,
                  new PreparedStatement<>(
                      statement,
                      new Details(invocation.schema(), parsed.parameterCount()),
                      sql.length(),
                      heapBytes),
                  () -> sql);
              ids.put(prepare.name(), id);
              return new Result(
                  List.of(), Changes.NONE.withSummary("Statement prepared"), List.of());
            });
  }

  public CompletableFuture<Result> execute(
      Invocation invocation, SessionCommand.Execute execute, Session.Dispatch runner) {
    Long id = ids.get(execute.name());
    PreparedStatement<Details> prepared = id == null ? null : statements.find(id);
    if (prepared == null) {
      throw SessionError.NO_SUCH_PREPARED.error(execute.name(), "EXECUTE");
    }
    if (execute.variables().size() != prepared.details().parameterCount) {
      throw SessionError.WRONG_ARGUMENTS.error();
    }
    List<Constant> arguments = execute.variables().stream().map(session::userVariable).toList();
    return session.runInProcedure(
        within(invocation, prepared.details().schema, arguments), prepared.statement(), runner);
  }

  public Result deallocate(String name) {
    if (!remove(name)) {
      throw SessionError.NO_SUCH_PREPARED.error(name, "DEALLOCATE PREPARE");
    }
    return Result.NONE;
  }

  @Override
  public void close() {
    statements.close();
  }

  private boolean remove(String name) {
    Long id = ids.remove(name);
    return id != null && statements.remove(id);
  }

  /** A prepared statement does not see the parameters of a procedure that runs it. */
  private Invocation within(Invocation caller, @Nullable String schema, List<Constant> arguments) {
    return new Invocation(
        session,
        schema,
        caller.principal(),
        arguments,
        Map.of(),
        caller.procedures(),
        caller.start());
  }
}
