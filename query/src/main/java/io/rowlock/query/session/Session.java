package io.rowlock.query.session;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.memory.MemoryUse;
import io.rowlock.engine.memory.Reservation;
import io.rowlock.engine.tx.SessionLocks;
import io.rowlock.engine.tx.Transaction;
import io.rowlock.query.account.Principal;
import io.rowlock.query.catalog.CatalogError;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.SystemSchemas;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.exec.Execution;
import io.rowlock.query.exec.ExecutionError;
import io.rowlock.query.exec.Failures;
import io.rowlock.query.modify.Changes;
import io.rowlock.query.plan.ImplicitView;
import io.rowlock.query.plan.ResultColumn;
import io.rowlock.query.result.Result;
import io.rowlock.query.result.Rows;
import io.rowlock.query.variable.Settings;
import io.rowlock.query.variable.SystemVariable;
import io.rowlock.query.variable.Variable;
import io.rowlock.sql.ast.Name;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.SessionCommand;
import io.rowlock.sql.ast.Show;
import io.rowlock.sql.ast.Statement;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.ast.TransactionControl;
import io.rowlock.sql.ast.Write;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.error.Warning;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.SqlMode;
import io.rowlock.sql.parser.Parser;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.RawBytes;
import io.rowlock.sql.value.Value;
import java.time.ZoneOffset;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A logged-in client's SQL state: its variables, its current schema and its transaction. It is
 * cheap to make.
 *
 * <p>It belongs to its connection's thread: every method is called there, and every future
 * completes there, at once if nothing had to wait. It runs one statement at a time. A future fails
 * only with a {@link QueryException}, perhaps wrapped; {@link Failures#explain} unwraps it.
 */
public final class Session implements AutoCloseable {
  /** Starts a statement of any family. It may throw as well as fail the future. */
  @FunctionalInterface
  public interface Dispatch {
    CompletableFuture<Result> run(Invocation invocation, Statement statement);
  }

  /** State that a package above this one keeps in a session. */
  public interface Part {
    /** The session is closing. */
    void close();
  }

  final SessionTransaction transaction = new SessionTransaction(this);
  final UserVariables userVariables;

  final SessionLocks locks;

  /** Those of GET_LOCK(), each once for each time that it was taken. */
  List<LockKey> namedLocks = List.of();

  long lastInsertId;
  long lastRowCount;
  LongSupplier foundRows = () -> 0;
  ImplicitView.Finder implicitViews = (name, currentSchema) -> null;

  @Nullable LocalFiles localFiles;

  /** Stands for that of the current schema until the next USE. mysqlimport sets it. */
  @Nullable Collation schemaCollation;

  /** Null until it makes one. */
  @Nullable TemporaryTables temporaryTables;

  private final TableLocks tableLocks = new TableLocks(this);
  private final Database database;
  private final Connection connection;
  private final Principal principal;
  private final boolean thin;
  private final Set<Rows> openRows = new HashSet<>();

  private Settings settings;
  private @Nullable String schema;
  private List<Warning> lastWarnings = List.of();
  private boolean scannedAll;
  private boolean stateless;
  private boolean countsFoundRows = true;
  private @Nullable Part namedStatements;
  @Nullable StateTracker tracker;

  /** What the running statement last waited for outside its transaction. */
  private @Nullable CompletableFuture<?> awaited;

  private boolean running;
  private boolean cancelled;
  private boolean closed;

  /**
   * The connection must have logged in.
   *
   * @param syntax {@link Syntax#THIN}, or {@link Syntax#MYSQL} for one that follows its variables
   */
  public Session(Database database, Connection connection, Syntax syntax) {
    this.database = database;
    this.connection = connection;
    this.userVariables = new UserVariables(connection.memory());
    this.principal = requireNonNull(connection.principal(), "the connection has not logged in");
    this.thin = syntax.isThin();
    this.locks = new SessionLocks(database.transactions(), connection.id());
    this.settings = database.globals().settings();
  }

  public Database database() {
    return database;
  }

  public Connection connection() {
    return connection;
  }

  public Principal principal() {
    return principal;
  }

  /** That in which its next statement is read. */
  public Syntax syntax() {
    return thin ? Syntax.THIN : settings.syntax();
  }

  /** The flags of {@code sql_mode} for computing values. Thin SQL has no such variable. */
  public Set<SqlMode> modes() {
    return thin ? SqlMode.DEFAULT : settings.modes();
  }

  /**
   * The text of a statement that came in {@code character_set_client}, with its {@link RawBytes}.
   */
  public String decode(byte[] statement) {
    return RawBytes.decode(statement, syntax().characterSet());
  }

  /** SET NAMES: the character set of statements and results, and the collation of literals. */
  public void setNames(Collation collation) {
    Value characterSet = Value.of(collation.characterSet().sqlName());
    settings =
        settings
            .with(Variable.CHARACTER_SET_CLIENT, characterSet)
            .with(Variable.CHARACTER_SET_RESULTS, characterSet)
            .with(Variable.COLLATION_CONNECTION, Value.of(collation.name()));
  }

  /** Its own values of variables. Those that are only global are as they were when it began. */
  public Settings settings() {
    return settings;
  }

  /** Sets {@code sql_mode} as a procedure starts or ends, which the client is not told of. */
  public void switchMode(Value sqlMode) {
    if (!sqlMode.equals(settings.get(Variable.SQL_MODE))) {
      settings = settings.with(Variable.SQL_MODE, sqlMode);
    }
  }

  public void set(SystemVariable variable, Value value) {
    settings = settings.with(variable, value);
    if (tracker != null) {
      tracker.variableSet(variable);
    }
  }

  public @Nullable String currentSchema() {
    return schema;
  }

  /** USE. Fails with 1044 or 1049. */
  public void use(String name) {
    Optional<String> system = SystemSchemas.named(name);
    if (system.filter(SystemSchemas::isOpenToAll).isEmpty()) {
      principal.requireAccessTo(system.orElse(name));
    }
    if (system.isEmpty() && database.catalog().schema(Name.of(name)) == null) {
      throw CatalogError.UNKNOWN_SCHEMA.error(name);
    }
    setSchema(system.orElse(name));
  }

  /** Sets the current schema, which need not exist. */
  public void setSchema(@Nullable String name) {
    schema = name;
    schemaCollation = null;
    connection.showSchema(name);
    if (tracker != null) {
      tracker.schemaSet();
    }
  }

  /** Whether a transaction is open that outlasts its statements. */
  public boolean isInTransaction() {
    return transaction.spansStatements();
  }

  public boolean isInReadOnlyTransaction() {
    return isInTransaction() && transaction.isReadOnly();
  }

  /** From now on notes what changes, for a client that wants to be told. */
  public StateTracker trackState() {
    tracker = new StateTracker(this);
    return tracker;
  }

  /** Those of the last statement, and its error. */
  public List<Warning> lastWarnings() {
    return lastWarnings;
  }

  public Constant userVariable(String name) {
    return userVariables.get(name);
  }

  /** A copy of its user variables. */
  public Map<String, Value> userVariables() {
    return userVariables.all();
  }

  /**
   * Runs all later statements in a transaction that the caller begins and ends, and whose lock
   * waits have no limit. DDL and transaction control are then refused.
   */
  public void join(Transaction borrowed, TransactionControl.IsolationLevel isolation) {
    transaction.borrow(borrowed, isolation);
  }

  /** Lets the frontend's own tables stand before those of the catalog in later statements. */
  public void setImplicitViews(ImplicitView.Finder finder) {
    implicitViews = finder;
  }

  /** Lets {@code LOAD DATA LOCAL} read the client's files. */
  public void setLocalFiles(@Nullable LocalFiles files) {
    localFiles = files;
  }

  /**
   * Says whether a row that a write sets to what it was counts as affected, as it does at first.
   * {@code ROW_COUNT()}, summaries and {@link #affectedRows} follow it.
   */
  public void setCountsFoundRows(boolean on) {
    countsFoundRows = on;
  }

  /** The count that this session's client is told. */
  public long affectedRows(Changes changes) {
    return countsFoundRows ? changes.matched() : changes.changed();
  }

  boolean countsFoundRows() {
    return countsFoundRows;
  }

  /** The temporary table of this name, which hides any other from the session's statements. */
  public @Nullable TableDefinition temporaryTable(ObjectName name) {
    TableDefinition table = temporaryTables == null ? null : temporaryTables.find(name);
    if (table != null) {
      useState();
    }
    return table;
  }

  /** For DDL, before its step starts. */
  public TemporaryTables temporaryTables() {
    useState();
    if (temporaryTables == null) {
      temporaryTables = new TemporaryTables(database, connection.memory());
    }
    return temporaryTables;
  }

  public TableLocks tableLocks() {
    return tableLocks;
  }

  /** What {@code PREPARE} has made, which is kept from its first use until the session closes. */
  public Part namedStatements(Function<Session, Part> first) {
    requireOpen();
    if (namedStatements == null) {
      namedStatements = first.apply(this);
    }
    return namedStatements;
  }

  /** While it is on, a statement that would use the session's state fails with 5159 unrun. */
  public void requireStateless(boolean on) {
    stateless = on;
  }

  /** For text that is short, or whose tree is not kept. */
  public CompletableFuture<Parser.Parsed> parse(String sql) {
    Reservation memory = connection.memory().open(MemoryUse.INPUT);
    return parse(sql, memory).whenComplete((parsed, failure) -> memory.close());
  }

  /**
   * @param memory that of the request, which grows by the tree of a long text
   */
  public CompletableFuture<Parser.Parsed> parse(String sql, Reservation memory) {
    try {
      return database
          .statements
          .parse(sql, syntax(), memory, connection.home())
          .exceptionally(
              failure -> {
                throw noted(failure);
              });
    } catch (RuntimeException | StackOverflowError failure) {
      return CompletableFuture.failedFuture(noted(failure));
    }
  }

  /**
   * The same for text that has no parameters. Its literals may come back as arguments, so that all
   * statements of one shape have one tree, and so share a plan.
   */
  public CompletableFuture<StatementText> parseText(String sql, Reservation memory) {
    StatementText shared = database.statements.byShape(sql, syntax());
    return shared != null
        ? CompletableFuture.completedFuture(shared)
        : parse(sql, memory)
            .thenApply(
                parsed -> {
                  if (parsed.parameterCount() > 0) {
                    throw noted(Parser.unexpectedParameter(sql, syntax()));
                  }
                  return new StatementText(parsed.statement(), List.of(), sql);
                });
  }

  /** Runs a client's statement, and keeps its history, warnings and counts. */
  public CompletableFuture<Result> run(StatementText text, boolean prepared, Dispatch runner) {
    Statement statement = text.statement();
    Invocation invocation = invocation(text.arguments());
    Connection.Activity activity = connection.started(text, prepared, invocation.start());
    running = true;
    cancelled = false;
    scannedAll = false;
    return dispatch(invocation, statement, runner)
        .handle(
            (result, failure) -> {
              running = false;
              awaited = null;
              dropTemporaryTablesIfOver();
              connection.ended(activity, scannedAll);
              return conclude(statement, result, failure);
            });
  }

  /**
   * For PREPARE: throws if a query or write names what does not exist or may not be used, and else
   * says what columns it gives. Those of other statements are known only when they run.
   */
  public List<ResultColumn> check(Statement statement) {
    if (Write.Source.FromFile.of(statement) != null) {
      throw SessionError.NOT_PREPARABLE.error();
    }
    return statement instanceof Query || statement instanceof Write
        ? invocation(List.of()).describe(statement)
        : List.of();
  }

  /** The circumstances of a statement that starts now, for a frontend's own commands. */
  public Invocation invocation(List<Constant> arguments) {
    return new Invocation(
        this, schema, principal, arguments, Map.of(), List.of(), database.clock().instant());
  }

  /**
   * A result set of a frontend's own. It computes the first rows at once, so unlike the other
   * methods it may be called on a worker.
   */
  public Rows rowsOf(List<ResultColumn> columns, Rows.Producer producer) {
    Execution.Start start =
        new Execution.Start(
            database.clock().instant(),
            ZoneOffset.UTC,
            SqlMode.DEFAULT,
            database.workSpace(),
            connection.memory(),
            null);
    Rows.Threads threads = new Rows.Threads(database.transactions(), connection.home());
    return new Rows(columns, new Execution(start), producer, threads, connection.memory());
  }

  /** Fails the running statement or fetch with 1317, a lock wait too. The transaction goes on. */
  public void cancel() {
    if (running) {
      cancelled = true;
      transaction.cancelStatement();
      if (awaited != null) {
        awaited.completeExceptionally(ExecutionError.INTERRUPTED.error());
      }
    }
    openRows.stream().filter(Rows::isFetching).toList().forEach(Rows::close);
  }

  /** Stops what is running, rolls back, and closes the open results. */
  @Override
  public void close() {
    closed = true;
    cancel();
    transaction.rollback();
    locks.close();
    userVariables.clear();
    dropTemporaryTablesIfOver();
    if (namedStatements != null) {
      namedStatements.close();
    }
    List.copyOf(openRows).forEach(Rows::close);
  }

  /**
   * Runs a statement of a procedure that the running statement has called, or one that it executes.
   */
  public CompletableFuture<Result> runInProcedure(
      Invocation invocation, Statement statement, Dispatch runner) {
    return cancelled
        ? CompletableFuture.failedFuture(ExecutionError.INTERRUPTED.error())
        : dispatch(invocation, statement, runner)
            .handle((result, failure) -> conclude(statement, result, failure));
  }

  /** Called by whatever reads or changes state that outlasts a statement. */
  public void useState() {
    if (stateless) {
      throw SessionError.STATEFUL.error();
    }
    if (tracker != null) {
      tracker.stateUsed();
    }
  }

  /** Starts something that the running statement waits for, but no longer once it is cancelled. */
  <T> CompletableFuture<T> unlessCancelled(Supplier<CompletableFuture<T>> start) {
    CompletableFuture<T> wait =
        cancelled
            ? CompletableFuture.failedFuture(ExecutionError.INTERRUPTED.error())
            : CompletableFuture.completedFuture(start).thenCompose(Supplier::get);
    awaited = wait;
    return wait;
  }

  /** For a statement of several steps, between which its transaction cannot see a KILL. */
  public void requireNotCancelled() {
    if (cancelled) {
      throw ExecutionError.INTERRUPTED.error();
    }
  }

  void requireOpen() {
    if (closed) {
      throw ExecutionError.INTERRUPTED.error();
    }
  }

  /** Sees to it that a result's rows are closed with the session at the latest. */
  void adopt(Result result, boolean readWholeTable) {
    scannedAll |= readWholeTable;
    for (Rows rows : result.rowSets()) {
      // The first batch may have ended without seeing a KILL. The rest must not run on.
      if (closed || (cancelled && rows.holdsResources())) {
        rows.close();
      } else if (rows.holdsResources() || rows.holdsMemory()) {
        openRows.add(rows);
        rows.onClose(() -> openRows.remove(rows));
      }
    }
  }

  /** A statement that the closing has cancelled may still be using them on a worker. */
  private void dropTemporaryTablesIfOver() {
    if (closed && !running && temporaryTables != null) {
      temporaryTables.close();
    }
  }

  private static CompletableFuture<Result> dispatch(
      Invocation invocation, Statement statement, Dispatch runner) {
    try {
      return runner.run(invocation, statement);
    } catch (RuntimeException | StackOverflowError failure) {
      return CompletableFuture.failedFuture(failure);
    }
  }

  /** Notes a statement's outcome for those that ask about it, and returns or throws it. */
  private Result conclude(Statement statement, Result result, @Nullable Throwable failure) {
    if (failure != null) {
      throw noted(failure);
    }
    Result wanted = withWantedNotes(result);
    // What EXECUTE ran has been noted already.
    if (!(statement instanceof Show.Warnings
        || statement instanceof Show.WarningCount
        || statement instanceof SessionCommand.Execute)) {
      lastWarnings = wanted.warnings();
      foundRows = statement instanceof Query ? wanted.rowSets().get(0).counter() : foundRows;
      lastRowCount =
          wanted.rowSets().isEmpty() || statement instanceof Write
              ? affectedRows(wanted.changes())
              : -1;
    }
    return wanted;
  }

  private Result withWantedNotes(Result result) {
    return !result.rowSets().isEmpty()
            || result.warnings().isEmpty()
            || settings.isOn(Variable.SQL_NOTES)
        ? result
        : new Result(
            List.of(),
            result.changes(),
            result.warnings().stream().filter(each -> each.level() != Warning.Level.NOTE).toList());
  }

  private QueryException noted(Throwable failure) {
    QueryException error = Failures.explain(failure);
    lastWarnings =
        List.of(new Warning(Warning.Level.ERROR, error.code().number(), error.getMessage()));
    lastRowCount = -1;
    return error;
  }
}
