package io.rowlock.query.database;

import io.rowlock.engine.thread.Futures;
import io.rowlock.query.access.Privilege;
import io.rowlock.query.account.AccountError;
import io.rowlock.query.account.GrantTarget;
import io.rowlock.query.account.Principal;
import io.rowlock.query.catalog.CatalogError;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.ProcedureDefinition;
import io.rowlock.query.modify.Changes;
import io.rowlock.query.result.Result;
import io.rowlock.query.result.Rows;
import io.rowlock.query.session.Invocation;
import io.rowlock.query.session.Session;
import io.rowlock.query.session.SessionError;
import io.rowlock.query.table.QuietEnvironment;
import io.rowlock.query.variable.Variable;
import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.ast.Statement;
import io.rowlock.sql.convert.ValueAssignment;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** CALL: runs a procedure's statements in turn, each as if the client had sent it. */
final class ProcedureCall {
  static final int MAX_NESTING = 16;

  /** The result sets stay open until the client has read them. */
  static final int MAX_RESULT_SETS = 256;

  private final Invocation inside;
  private final Iterator<Statement> body;
  private final List<Rows> rowSets = new ArrayList<>();
  private final CompletableFuture<Result> done = new CompletableFuture<>();
  private Result last = Result.NONE;

  private ProcedureCall(Invocation inside, List<Statement> body) {
    this.inside = inside;
    this.body = body.iterator();
  }

  static CompletableFuture<Result> run(Invocation caller, Statement.CallProcedure call) {
    caller.session().useState();
    ObjectName name = caller.resolve(call.procedure());
    if (!caller.principal().has(Privilege.EXECUTE, GrantTarget.of(name.schema()))) {
      throw AccountError.EXECUTE_DENIED.error(caller.principal().account(), name);
    }
    ProcedureDefinition procedure = caller.database().catalog().procedure(name);
    if (procedure == null) {
      throw CatalogError.UNKNOWN_ROUTINE.error("PROCEDURE", name);
    }
    if (caller.procedures().contains(procedure.name())
        || caller.procedures().size() > MAX_NESTING) {
      throw SessionError.RECURSION.error(name, MAX_NESTING);
    }
    Definition.CreateProcedure syntax = procedure.parse();
    if (syntax.parameters().size() != call.arguments().size()) {
      throw SessionError.ARGUMENT_COUNT.error(
          name, syntax.parameters().size(), call.arguments().size());
    }
    Principal principal =
        syntax.security() == Definition.Security.DEFINER
            ? caller.database().accounts().actAs(procedure.definer())
            : caller.principal();
    List<ObjectName> running =
        Stream.concat(caller.procedures().stream(), Stream.of(procedure.name())).toList();
    return caller
        .evaluate(call.arguments())
        .thenCompose(
            given -> {
              Invocation inside =
                  new Invocation(
                      caller.session(),
                      name.schema(),
                      principal,
                      List.of(),
                      locals(caller, syntax, given.values()),
                      running,
                      caller.start());
              ProcedureCall run = new ProcedureCall(inside, syntax.body());
              Session session = caller.session();
              Value callersMode = session.settings().get(Variable.SQL_MODE);
              session.switchMode(
                  procedure.sqlMode() == null ? callersMode : Value.of(procedure.sqlMode()));
              run.next();
              return run.done.whenComplete((result, failure) -> session.switchMode(callersMode));
            });
  }

  private static Map<String, Constant> locals(
      Invocation caller, Definition.CreateProcedure syntax, List<Constant> values) {
    Environment env =
        new QuietEnvironment(
            caller.start(), caller.session().settings().zone(), true, caller.session().modes());
    Map<String, Constant> locals = new HashMap<>();
    for (int i = 0; i < values.size(); i++) {
      Definition.CreateProcedure.Parameter parameter = syntax.parameters().get(i);
      Value value =
          new ValueAssignment(parameter.name(), parameter.type())
              .convert(values.get(i).value(), values.get(i).type(), 1, env);
      locals.put(parameter.name().toLowerCase(Locale.ROOT), new Constant(value, parameter.type()));
    }
    return locals;
  }

  /**
   * Each statement is a task of its own, so a long body neither fills the stack nor holds the
   * thread.
   */
  private void next() {
    if (!body.hasNext()) {
      done.complete(
          new Result(
              rowSets, Changes.of(inside.session().affectedRows(last.changes())), last.warnings()));
      return;
    }
    Session session = inside.session();
    Futures.detach(
        session
            .runInProcedure(inside, body.next(), Statements::dispatch)
            .handleAsync(
                (result, failure) -> {
                  after(result, failure);
                  return true;
                },
                session.connection().home()));
  }

  private void after(Result result, @Nullable Throwable failure) {
    if (failure == null) {
      last = result;
      rowSets.addAll(result.rowSets());
    }
    if (failure == null && rowSets.size() <= MAX_RESULT_SETS) {
      next();
    } else {
      rowSets.forEach(Rows::close);
      done.completeExceptionally(
          failure != null
              ? failure
              : SessionError.LIMIT_REACHED.error(MAX_RESULT_SETS + " result sets from one CALL"));
    }
  }
}
