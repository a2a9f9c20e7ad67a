package io.rowlock.thinclient.sql;

import io.rowlock.frontend.result.RowPump;
import io.rowlock.frontend.result.RowSink;
import io.rowlock.protocol.thin.CacheHeader;
import io.rowlock.protocol.thin.Feature;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.query.database.Statements;
import io.rowlock.query.exec.ExecutionError;
import io.rowlock.query.layout.ColumnLayout;
import io.rowlock.query.object.JavaType;
import io.rowlock.query.object.SqlValues;
import io.rowlock.query.plan.ResultColumn;
import io.rowlock.query.result.Result;
import io.rowlock.query.result.Rows;
import io.rowlock.query.session.Session;
import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.SessionCommand;
import io.rowlock.sql.ast.Show;
import io.rowlock.sql.ast.Statement;
import io.rowlock.sql.ast.TransactionControl;
import io.rowlock.sql.ast.Write;
import io.rowlock.sql.error.GeneralError;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import io.rowlock.thinclient.cache.Cache;
import io.rowlock.thinclient.cache.CacheDefinitions;
import io.rowlock.thinclient.cache.Caches;
import io.rowlock.thinclient.cache.Directory;
import io.rowlock.thinclient.dispatch.QueryCursor;
import io.rowlock.thinclient.dispatch.ResultPage;
import io.rowlock.thinclient.dispatch.ThinSession;
import io.rowlock.thinclient.reply.Refusal;
import io.rowlock.thinclient.transaction.ThinTransaction;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One statement of a client, from its start to its last row. For that client's thread. */
final class SqlRun implements QueryCursor.Source {
  /** The one column of a statement that gives no rows. */
  private static final String COUNT_COLUMN = "ROWCOUNT";

  private static final int HEAP_PER_ARGUMENT = 64;

  private final ThinSession client;
  private final Caches caches;
  private final Session session;
  private final ImplicitViews implicitViews;
  private final SqlValues conversions;
  private final @Nullable ThinTransaction transaction;
  private final List<Constant> arguments;
  private final @Nullable Future<?> timer;

  private Result result = Result.NONE;
  private List<JavaType> types = List.of();
  private long statementBytes;
  private boolean timedOut;

  /**
   * @param timeoutMillis for the whole of it; 0 or less for none
   */
  SqlRun(
      ThinSession client,
      CacheHeader header,
      String schema,
      ImplicitViews implicitViews,
      List<DataObject> arguments,
      long timeoutMillis) {
    client.resources().requireRoom();
    this.client = client;
    this.caches = client.caches();
    this.implicitViews = implicitViews;
    this.conversions = caches.conversions();
    this.transaction = client.transactions().of(header);
    this.arguments = arguments.stream().map(conversions::toSql).toList();
    this.session = client.openSession();
    for (DataObject argument : arguments) {
      statementBytes += HEAP_PER_ARGUMENT + 2L * argument.size();
    }
    session.setSchema(schema);
    session.setImplicitViews(implicitViews);
    this.timer =
        timeoutMillis > 0
            ? client.home().schedule(this::timeOut, timeoutMillis, TimeUnit.MILLISECONDS)
            : null;
  }

  /** Runs SQL text. It takes its place among its transaction's requests at once. */
  CompletableFuture<SqlRun> start(String sql) {
    CompletableFuture<Statement> statement =
        session
            .parse(sql, client.requestMemory())
            .thenApply(
                parsed -> {
                  if (parsed.parameterCount() != arguments.size()) {
                    throw Refusal.failed(
                        "Wrong number of query parameters: expected %d, passed %d",
                        parsed.parameterCount(), arguments.size());
                  }
                  statementBytes += 2L * sql.length() + parsed.treeBytes();
                  return parsed.statement();
                });
    CompletableFuture<SqlRun> started = start(statement);
    // The parser uses the request's memory, so a request that fails early must still wait for it.
    return statement.handle((parsed, failure) -> true).thenCompose(ended -> started);
  }

  /** If it fails it has closed itself. */
  CompletableFuture<SqlRun> start(CompletableFuture<Statement> parsed) {
    CompletableFuture<Result> outcome =
        transaction == null
            ? parsed.thenCompose(this::execute)
            : transaction.runSql(
                parsed,
                statement -> !reads(statement),
                (engine, statement) -> {
                  // As for a get, there is no snapshot: a locking clause is what makes a read
                  // repeatable.
                  session.join(engine, TransactionControl.IsolationLevel.READ_COMMITTED);
                  return execute(statement);
                });
    return outcome.handle(
        (done, failure) -> {
          if (failure != null) {
            close();
            throw explain(failure);
          }
          result = done;
          types =
              done.rowSets().isEmpty()
                  ? List.of()
                  : done.rowSets().get(0).columns().stream()
                      .map(column -> javaTypeOf(column.type()))
                      .toList();
          return this;
        });
  }

  List<String> columnNames() {
    return result.rowSets().isEmpty()
        ? List.of(COUNT_COLUMN)
        : result.rowSets().get(0).columns().stream().map(ResultColumn::name).toList();
  }

  @Override
  public CompletableFuture<ResultPage> fill(ResultPage page) {
    if (result.rowSets().isEmpty()) {
      page.addCell(DataObject.ofLong(result.changes().rows()));
      page.endRow();
      page.markLast();
      return CompletableFuture.completedFuture(page);
    }
    return (transaction == null ? fetch(page) : transaction.fetching(fetch(page)))
        .exceptionally(
            failure -> {
              throw explain(failure);
            });
  }

  @Override
  public long statementBytes() {
    return statementBytes;
  }

  @Override
  public void close() {
    if (timer != null) {
      timer.cancel(false);
    }
    result.close();
    client.closeSession(session);
  }

  private CompletableFuture<ResultPage> fetch(ResultPage page) {
    requireTime();
    return RowPump.run(result.rowSets().get(0), new PageSink(page)).thenApply(ended -> page);
  }

  private CompletableFuture<Result> execute(Statement statement) {
    requireTime();
    caches.state().require(!reads(statement));
    if (statement instanceof TransactionControl
        || (statement instanceof SessionCommand && !(statement instanceof SessionCommand.Kill))) {
      throw GeneralError.NOT_SUPPORTED.error(
          "transaction control and session state in thin SQL: use the client's own transactions");
    }
    if (statement instanceof Definition definition) {
      CompletableFuture<Result> defined =
          definition instanceof Definition.CreateTable create
              ? new CacheDefinitions(caches, session).createTable(create, arguments)
              : Statements.execute(
                  session,
                  new EntityDefinitions(caches.current(), session.currentSchema())
                      .rewrite(definition),
                  arguments);
      return defined.thenApply(done -> Result.NONE);
    }
    QualifiedName target = statement instanceof Write write ? WriteRewriter.targetOf(write) : null;
    return target == null
        ? Statements.execute(session, statement, arguments)
        : write((Write) statement, target);
  }

  private CompletableFuture<Result> write(Write write, QualifiedName target) {
    Directory.Entity entity = caches.current().entity(target, session.currentSchema());
    if (entity == null) {
      Cache cache = implicitViews.cacheNamed(target, session.currentSchema());
      return Statements.execute(
          session,
          cache != null && cache.layout() instanceof ColumnLayout layout
              ? new WriteRewriter(new TableMapping(cache.definition(), layout, conversions.zone()))
                  .rewrite(write)
              : write,
          arguments);
    }
    EntityMapping mapping =
        new EntityMapping(entity.table(), entity.cache().expiry(), caches.nowMillis());
    return Statements.execute(session, new WriteRewriter(mapping).rewrite(write), arguments)
        .thenApply(
            done -> {
              if (transaction == null) {
                client
                    .transactions()
                    .runner()
                    .noteDeadline(entity.cache().definition(), mapping.earliestDeadline());
              } else {
                transaction.noteDeadline(entity.cache().definition(), mapping.earliestDeadline());
              }
              return done;
            });
  }

  private static boolean reads(Statement statement) {
    return statement instanceof Query
        || statement instanceof Statement.Explain
        || statement instanceof Show;
  }

  /**
   * Java applications expect a DATE as a java.sql.Date, which only the Java client can read. That
   * client is the one that asks for index queries.
   */
  private JavaType javaTypeOf(SqlType type) {
    return type.kind() == TypeKind.DATE && client.agreement().has(Feature.INDEX_QUERY)
        ? JavaType.SQL_DATE
        : JavaType.of(type);
  }

  private void timeOut() {
    timedOut = true;
    session.cancel();
  }

  private void requireTime() {
    if (timedOut) {
      throw ExecutionError.INTERRUPTED.error();
    }
  }

  private Refusal explain(Throwable failure) {
    return timedOut
        ? Refusal.failed("57014: The query was cancelled while executing: it timed out")
        : SqlStates.explain(failure);
  }

  private final class PageSink implements RowSink {
    private final ResultPage page;

    PageSink(ResultPage page) {
      this.page = page;
    }

    @Override
    public int room() {
      return page.room();
    }

    @Override
    public CompletableFuture<Void> add(Rows.Batch batch) {
      requireTime();
      for (Value[] row : batch.rows()) {
        for (int i = 0; i < row.length; i++) {
          page.addCell(conversions.toObject(row[i], types.get(i)));
        }
        page.endRow();
      }
      if (batch.last()) {
        page.markLast();
      }
      return CompletableFuture.completedFuture(null);
    }
  }
}
