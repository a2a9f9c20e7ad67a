package io.rowlock.query.session;

import io.rowlock.engine.tx.Attempt;
import io.rowlock.engine.tx.Step;
import io.rowlock.query.access.Privilege;
import io.rowlock.query.account.Principal;
import io.rowlock.query.catalog.CatalogError;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.Relation;
import io.rowlock.query.catalog.SchemaDefinition;
import io.rowlock.query.catalog.SystemSchemas;
import io.rowlock.query.exec.TableUse;
import io.rowlock.query.plan.ResultColumn;
import io.rowlock.query.plan.SystemTable;
import io.rowlock.query.result.Result;
import io.rowlock.query.result.Rows;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Limit;
import io.rowlock.sql.ast.Name;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.SelectItem;
import io.rowlock.sql.ast.Statement;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The circumstances of one statement: the client's own, or one inside a procedure.
 *
 * @param schema the current one
 * @param principal whose privileges count
 * @param locals the procedure's parameters, by their names in lower case
 * @param procedures those that are running, outermost first
 */
public record Invocation(
    Session session,
    @Nullable String schema,
    Principal principal,
    List<Constant> arguments,
    Map<String, Constant> locals,
    List<ObjectName> procedures,
    Instant start) {
  public Database database() {
    return session.database();
  }

  /** The same with another current schema. */
  public Invocation inSchema(@Nullable String other) {
    return new Invocation(session, other, principal, arguments, locals, procedures, start);
  }

  /** The object that the name finds in the newest catalog, or else the one that it would make. */
  public ObjectName resolve(QualifiedName name) {
    return database().catalog().resolve(name, schema);
  }

  /** The schema that the name finds or would make; without a name, the current one. */
  public String resolveSchema(@Nullable Name name) {
    if (name == null) {
      if (schema == null) {
        throw CatalogError.NO_SCHEMA_SELECTED.error();
      }
      return schema;
    }
    SchemaDefinition found = database().catalog().schema(name);
    return found != null ? found.name() : SystemSchemas.named(name.text()).orElse(name.text());
  }

  /** The table or view that the session means by this name. Fails with 1146 if there is none. */
  public Relation require(ObjectName name) {
    Relation temporary = session.temporaryTable(name);
    return temporary != null ? temporary : database().catalog().require(name);
  }

  /** Fails with 1142 unless the privilege is held, or the name is that of a temporary table. */
  public void require(Privilege privilege, ObjectName name) {
    if (session.temporaryTable(name) == null) {
      principal.require(privilege, name);
    }
  }

  /** Runs a query or a write as a part of this statement. */
  public CompletableFuture<Result> run(Statement statement) {
    return new StatementStep(this, statement, Map.of()).submit();
  }

  /** Gives the rows of a table that no name finds. */
  public CompletableFuture<Result> select(
      SystemTable table, @Nullable Expression where, @Nullable Limit limit) {
    ObjectName name = new ObjectName("", "");
    Query query = Query.allOf(QualifiedName.of(name.schema(), name.name()), where, limit);
    return new StatementStep(this, query, Map.of(name, table)).submit();
  }

  /** Plans a query or a write without running it, and says what columns it gives. */
  public List<ResultColumn> describe(Statement statement) {
    return new StatementStep(this, statement, Map.of()).plannedColumns(List.of());
  }

  /** Plans a query, and says what tables it reads. */
  List<TableUse> tablesOf(Query query) {
    return new StatementStep(this, query, Map.of()).plannedTables();
  }

  /** As {@link #describe}, for what is to be a view's query. Fails if it reaches that view. */
  public List<ResultColumn> describeView(ObjectName view, Query query) {
    return new StatementStep(this, query, Map.of()).plannedColumns(List.of(view));
  }

  /** Runs a query within a step of the caller's, and hands over each row. */
  public void forEachRow(
      Attempt attempt, Query query, BiConsumer<List<ResultColumn>, Value[]> action) {
    new StatementStep(this, query, Map.of()).forEachRow(attempt, action);
  }

  /**
   * Commits the open transaction, then runs a step in a transaction of its own and commits that:
   * the way of DDL.
   */
  public <T extends @Nullable Object> CompletableFuture<T> runAlone(Step<T> step) {
    return session.transaction.runAlone(step);
  }

  /** Runs a step in the open transaction, or else in one of its own. */
  public <T extends @Nullable Object> CompletableFuture<T> runInTransaction(Step<T> step) {
    return session.transaction.run(step, result -> {});
  }

  /**
   * For a step of {@link #runInTransaction} that writes: fails if the transaction may only read.
   */
  public void beginWriting() {
    session.transaction.useTables(true);
  }

  /** Commits the open transaction, if there is one. */
  public CompletableFuture<?> commit() {
    return session.transaction.commit();
  }

  /** The one row that a SELECT of these expressions gives. */
  public CompletableFuture<Evaluation> evaluate(List<Expression> expressions) {
    if (expressions.isEmpty()) {
      return CompletableFuture.completedFuture(new Evaluation(List.of(List.of()), List.of()));
    }
    List<SelectItem> items =
        expressions.stream()
            .<SelectItem>map(each -> new SelectItem.Single(each, null, ""))
            .toList();
    return firstRows(
        new Query.Select(false, items, null, null, List.of(), null, List.of(), null, List.of()));
  }

  /** The first two rows of a query, or fewer if it has no more. */
  CompletableFuture<Evaluation> firstRows(Query query) {
    Expression two = new Expression.Literal(Value.of(2), SqlType.BIGINT);
    return run(Query.SetOperation.around(query, List.of(), new Limit(two, null)))
        .thenCompose(
            result -> {
              Rows rows = result.rowSets().get(0);
              return rows.fetchAll()
                  .thenApply(
                      all ->
                          new Evaluation(
                              all.stream().map(row -> typed(row, rows.columns())).toList(),
                              result.warnings()));
            });
  }

  private static List<Constant> typed(Value[] row, List<ResultColumn> columns) {
    return IntStream.range(0, row.length)
        .mapToObj(i -> new Constant(row[i], columns.get(i).type()))
        .toList();
  }
}
