package io.rowlock.query.session;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.tx.Attempt;
import io.rowlock.query.access.Authorizer;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.load.ReceivedFile;
import io.rowlock.query.plan.ImplicitView;
import io.rowlock.query.plan.PlanContext;
import io.rowlock.query.plan.SystemTable;
import io.rowlock.sql.ast.AccountName;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.ast.VariableScope;
import io.rowlock.sql.convert.Casts;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.SqlType;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The session as one statement sees it. What the statement does to the session is kept here, and is
 * started afresh with each attempt, until {@link #apply}.
 */
final class StatementContext implements PlanContext {
  /** The variables that tell of earlier statements. */
  private static final Set<String> STATEFUL_VARIABLES =
      Set.of("last_insert_id", "warning_count", "error_count");

  final Invocation invocation;
  final Session session;

  private final Map<ObjectName, SystemTable> ownTables;
  private final Map<String, Constant> assigned = new LinkedHashMap<>(0);
  private final Map<String, SqlType> assignedTypes = new HashMap<>(0);

  private List<ObjectName> viewsBeingDefined = List.of();
  private @Nullable Attempt attempt;
  private @Nullable Long newInsertId;
  private @Nullable NamedLockCalls namedLocks;
  private int sleepsReached;
  private int sleepsDone;

  /** Until a statement is found to assign a user variable, they are constants to it. */
  private boolean assignsVariables;

  private @Nullable ReceivedFile file;

  StatementContext(Invocation invocation, Map<ObjectName, SystemTable> ownTables) {
    this.invocation = invocation;
    this.session = invocation.session();
    this.ownTables = ownTables;
  }

  void begin(Attempt next) {
    attempt = next;
    assigned.clear();
    newInsertId = null;
    sleepsReached = 0;
    if (namedLocks != null) {
      namedLocks.startOver();
    }
  }

  /** The statement has succeeded or failed. */
  void end() {
    if (namedLocks != null) {
      namedLocks.end();
    }
  }

  NamedLockCalls namedLocks() {
    if (namedLocks == null) {
      namedLocks = new NamedLockCalls(session);
    }
    return namedLocks;
  }

  Attempt attempt() {
    return requireNonNull(attempt);
  }

  /** The last part of the step, so that nothing can fail once its writes are committed. */
  void prepare() {
    if (!assigned.isEmpty()) {
      session.userVariables.makeRoomFor(assigned);
    }
  }

  /** The statement has failed. */
  void discard() {
    session.userVariables.trim();
  }

  /** The statement has succeeded. */
  void apply() {
    if (!assigned.isEmpty()) {
      session.userVariables.setAll(assigned);
    }
    if (newInsertId != null) {
      session.lastInsertId = newInsertId;
    }
  }

  void load(ReceivedFile received) {
    file = received;
    assignsVariables = true;
  }

  @Override
  public ReceivedFile file() {
    return requireNonNull(file);
  }

  void define(List<ObjectName> views) {
    viewsBeingDefined = views;
  }

  @Override
  public List<ObjectName> viewsBeingDefined() {
    return viewsBeingDefined;
  }

  /** What the statement has set LAST_INSERT_ID() to, if anything. */
  @Nullable Long newInsertId() {
    return newInsertId;
  }

  void setInsertId(long id) {
    newInsertId = id;
  }

  /** Pauses the statement, unless an earlier attempt has slept here already. */
  void sleep(Duration duration) {
    if (++sleepsReached > sleepsDone) {
      sleepsDone++;
      throw attempt().pause(duration);
    }
  }

  @Override
  public Rules rules() {
    return session.transaction.rules();
  }

  @Override
  public @Nullable String currentSchema() {
    return invocation.schema();
  }

  @Override
  public Authorizer authorizer() {
    return invocation.principal();
  }

  @Override
  public Authorizer authorizerOf(AccountName account) {
    return session.database().accounts().actAs(account);
  }

  @Override
  public List<Constant> arguments() {
    return invocation.arguments();
  }

  @Override
  public Constant parameter(int index) {
    if (index < invocation.arguments().size()) {
      return invocation.arguments().get(index);
    }
    if (attempt == null) {
      return Constant.NULL;
    }
    throw SessionError.MISSING_ARGUMENT.error(index + 1);
  }

  @Override
  public @Nullable Constant local(String name) {
    return invocation.locals().isEmpty()
        ? null
        : invocation.locals().get(name.toLowerCase(Locale.ROOT));
  }

  @Override
  public Expr userVariable(String name) {
    session.useState();
    Constant initial = session.userVariables.get(name);
    if (!assignsVariables) {
      return initial;
    }
    // A field of a file must not take the type that its variable had before.
    SqlType type =
        initial.value().isNull() || (file != null && assignedTypes.containsKey(name))
            ? assignedTypes.getOrDefault(name, SqlType.LONGTEXT)
            : initial.type();
    return new SessionExpr(
        type,
        (row, env) -> {
          Constant now = assigned.getOrDefault(name, initial);
          return Casts.convert(now.value(), now.type(), type, env);
        });
  }

  @Override
  public Expr assignment(String name, Expr value) {
    session.useState();
    if (!assignsVariables && attempt != null) {
      assignsVariables = true;
      throw attempt.restart();
    }
    SqlType type = UserVariables.typeFor(value.type());
    assignedTypes.put(name, type);
    return new SessionExpr(
        type,
        (row, env) -> {
          Constant stored = UserVariables.stored(value.evaluate(row, env), value.type(), env);
          assigned.put(name, stored);
          return stored.value();
        });
  }

  @Override
  public Constant systemVariable(VariableScope scope, String name) {
    if (STATEFUL_VARIABLES.contains(name)) {
      session.useState();
    }
    return Constant.of(new SystemVariables(session).read(scope, name));
  }

  @Override
  public Optional<Expr> function(String name, List<Expr> arguments) {
    return SessionFunctions.call(this, name, arguments);
  }

  @Override
  public @Nullable TableDefinition temporaryTable(ObjectName name) {
    return session.temporaryTable(name);
  }

  @Override
  public @Nullable ImplicitView implicitView(QualifiedName name) {
    return session.implicitViews.find(name, invocation.schema());
  }

  @Override
  public @Nullable SystemTable systemTable(ObjectName name) {
    SystemTable own = ownTables.get(name);
    return own != null ? own : session.database().systemTables.find(invocation, name);
  }
}
