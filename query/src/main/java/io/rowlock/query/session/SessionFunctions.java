package io.rowlock.query.session;

import io.rowlock.query.account.GrantTarget;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.plan.PlanError;
import io.rowlock.sql.ast.VariableScope;
import io.rowlock.sql.convert.Coercions;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;

/** The functions whose values depend on the session or the server. */
final class SessionFunctions {
  private record Entry(
      int minArguments, int maxArguments, BiFunction<StatementContext, List<Expr>, Expr> build) {}

  private static final Map<String, Entry> FUNCTIONS = new HashMap<>();

  static {
    constant(context -> Value.of(context.currentSchema()), "database", "schema");
    constant(
        context -> Value.ofUnsigned(context.session.connection().id()),
        "connection_id",
        "ps_current_thread_id");
    constant(
        context ->
            Value.of(
                context.session.principal().account().user()
                    + "@"
                    + context.session.principal().host()),
        "user",
        "session_user",
        "system_user");
    constant(
        context ->
            Value.of(
                context.invocation.principal().account().user()
                    + "@"
                    + context.invocation.principal().account().host()),
        "current_user");
    constant(context -> context.systemVariable(VariableScope.GLOBAL, "version").value(), "version");
    constant(SessionFunctions::rowCount, "row_count");
    constant(SessionFunctions::foundRows, "found_rows");
    FUNCTIONS.put("last_insert_id", new Entry(0, 1, SessionFunctions::lastInsertId));
    FUNCTIONS.put("sleep", new Entry(1, 1, SessionFunctions::sleep));
    namedLock(
        "get_lock", 2, (context, in) -> context.namedLocks().take(in[0], in[1], context.attempt()));
    namedLock("release_lock", 1, (context, in) -> context.namedLocks().release(in[0]));
    namedLock("release_all_locks", 0, (context, in) -> context.namedLocks().releaseAll());
    namedLock("is_used_lock", 1, (context, in) -> context.namedLocks().holderOf(in[0]));
    namedLock(
        "is_free_lock",
        1,
        (context, in) -> Value.of(context.namedLocks().holderOf(in[0]).isNull()));
    FUNCTIONS.put("schema_version", new Entry(2, 2, SessionFunctions::schemaVersion));
    FUNCTIONS.put(
        "mysqlx_get_prepared_statement_id", new Entry(1, 1, SessionFunctions::preparedSerial));
    FUNCTIONS.put("ps_thread_id", new Entry(1, 1, SessionFunctions::threadId));
    FUNCTIONS.put("sys.ps_thread_id", new Entry(1, 1, SessionFunctions::threadId));
  }

  private SessionFunctions() {}

  static Optional<Expr> call(StatementContext context, String name, List<Expr> arguments) {
    Entry entry = FUNCTIONS.get(name);
    if (entry != null
        && (arguments.size() < entry.minArguments || arguments.size() > entry.maxArguments)) {
      throw SessionError.FUNCTION_ARGUMENTS.error(name);
    }
    return entry == null ? Optional.empty() : Optional.of(entry.build.apply(context, arguments));
  }

  private static void constant(Function<StatementContext, Value> value, String... names) {
    for (String name : names) {
      FUNCTIONS.put(
          name,
          new Entry(
              0,
              0,
              (context, arguments) -> {
                Value result = value.apply(context);
                return result.isNull()
                    ? new Constant(result, SqlType.varchar(64))
                    : Constant.of(result);
              }));
    }
  }

  private static void namedLock(
      String name, int argumentCount, BiFunction<StatementContext, Value[], Value> body) {
    FUNCTIONS.put(
        name,
        new Entry(
            argumentCount,
            argumentCount,
            (context, arguments) -> {
              context.session.useState();
              return new SessionExpr(
                  SqlType.BIGINT,
                  (row, env) ->
                      body.apply(
                          context,
                          arguments.stream()
                              .map(each -> each.evaluate(row, env))
                              .toArray(Value[]::new)));
            }));
  }

  private static Value rowCount(StatementContext context) {
    context.session.useState();
    return Value.of(context.session.lastRowCount);
  }

  private static Value foundRows(StatementContext context) {
    context.session.useState();
    return Value.of(context.session.foundRows.getAsLong());
  }

  private static Expr lastInsertId(StatementContext context, List<Expr> arguments) {
    context.session.useState();
    if (arguments.isEmpty()) {
      return Constant.of(Value.ofUnsigned(context.session.lastInsertId));
    }
    return new SessionExpr(
        SqlType.BIGINT_UNSIGNED,
        (row, env) -> {
          Value value = arguments.get(0).evaluate(row, env);
          long id = value.isNull() ? 0 : Coercions.toBits(value, env);
          context.setInsertId(id);
          return value.isNull() ? value : Value.ofUnsigned(id);
        });
  }

  private static Expr sleep(StatementContext context, List<Expr> arguments) {
    return new SessionExpr(
        SqlType.BIGINT,
        (row, env) -> {
          Value seconds = arguments.get(0).evaluate(row, env);
          if (seconds.isNull() || seconds.toDouble() < 0) {
            throw PlanError.BAD_ARGUMENT.error("sleep");
          }
          if (seconds.toDouble() > 0) {
            context.sleep(Duration.ofNanos((long) (seconds.toDouble() * 1e9)));
          }
          return Value.of(0);
        });
  }

  private static Expr schemaVersion(StatementContext context, List<Expr> arguments) {
    return new SessionExpr(
        SqlType.BIGINT,
        (row, env) -> {
          ObjectName name =
              new ObjectName(
                  arguments.get(0).evaluate(row, env).text(),
                  arguments.get(1).evaluate(row, env).text());
          return context.invocation.principal().canSee(GrantTarget.of(name))
                  && context.session.database().catalog().relation(name)
                      instanceof TableDefinition table
              ? Value.of(table.version())
              : Value.NULL;
        });
  }

  private static Expr preparedSerial(StatementContext context, List<Expr> arguments) {
    return new SessionExpr(
        SqlType.BIGINT,
        (row, env) -> {
          Value id = arguments.get(0).evaluate(row, env);
          Connection.Prepared prepared =
              id.isNull() ? null : context.session.connection().prepared().get(id.toLong());
          return prepared == null ? Value.NULL : Value.of(prepared.serial());
        });
  }

  /** A connection's thread id is its own id. NULL stands for this connection. */
  private static Expr threadId(StatementContext context, List<Expr> arguments) {
    return new SessionExpr(
        SqlType.BIGINT_UNSIGNED,
        (row, env) -> {
          Value given = arguments.get(0).evaluate(row, env);
          long id = given.isNull() ? context.session.connection().id() : given.toLong();
          return context.session.database().connections().find(id) != null
              ? Value.ofUnsigned(id)
              : Value.NULL;
        });
  }
}
