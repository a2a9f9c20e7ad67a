package io.rowlock.query.session;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.lock.LockMode;
import io.rowlock.engine.lock.WaitPolicy;
import io.rowlock.engine.store.Snapshot;
import io.rowlock.engine.tx.Attempt;
import io.rowlock.engine.tx.Step;
import io.rowlock.engine.tx.View;
import io.rowlock.query.catalog.Catalog;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.SystemTrees;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.exec.Execution;
import io.rowlock.query.exec.ExecutionError;
import io.rowlock.query.exec.Failures;
import io.rowlock.query.exec.RowSource;
import io.rowlock.query.exec.TableUse;
import io.rowlock.query.load.ReceivedFile;
import io.rowlock.query.modify.AutoValues;
import io.rowlock.query.modify.Changes;
import io.rowlock.query.plan.Explanation;
import io.rowlock.query.plan.Plan;
import io.rowlock.query.plan.PlanError;
import io.rowlock.query.plan.ResultColumn;
import io.rowlock.query.plan.SystemTable;
import io.rowlock.query.result.Result;
import io.rowlock.query.result.Rows;
import io.rowlock.query.spill.RowBuffer;
import io.rowlock.query.table.Series;
import io.rowlock.query.variable.Settings;
import io.rowlock.query.variable.Variable;
import io.rowlock.sql.ast.Statement;
import io.rowlock.sql.ast.Write;
import io.rowlock.sql.value.Value;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A query, a write or an EXPLAIN of one, as a step of a transaction. */
final class StatementStep implements Step<Result> {
  private final Session session;
  private final Database database;
  private final Statement statement;
  private final StatementContext context;
  private final AutoValues autoValues;

  /** Whether names mean the same to every session with its schema. */
  private final boolean keepsPlan;

  private boolean scannedAll;

  /** The plan whose scan is waiting for a lock, and will go on where it is. */
  private @Nullable Plan paused;

  StatementStep(
      Invocation invocation, Statement statement, Map<ObjectName, SystemTable> ownTables) {
    this.session = invocation.session();
    this.database = invocation.database();
    this.statement = statement;
    this.keepsPlan = !session.syntax().isThin() && invocation.procedures().isEmpty();
    this.context = new StatementContext(invocation, ownTables);
    Settings settings = session.settings();
    this.autoValues =
        new AutoValues(
            new Series(
                settings.number(Variable.AUTO_INCREMENT_INCREMENT),
                settings.number(Variable.AUTO_INCREMENT_OFFSET)));
  }

  /** Runs a {@code LOAD DATA}. */
  CompletableFuture<Result> submit(ReceivedFile file) {
    context.load(file);
    return submit();
  }

  CompletableFuture<Result> submit() {
    return session
        .transaction
        .run(this, Result::close)
        .handle(
            (result, failure) -> {
              context.end();
              if (paused != null) {
                paused.execution().close();
              }
              if (failure != null) {
                context.discard();
                throw Failures.explain(failure);
              }
              session.adopt(result, scannedAll);
              context.apply();
              return result;
            });
  }

  /**
   * @param views those that the statement is to be the query of
   */
  List<ResultColumn> plannedColumns(List<ObjectName> views) {
    context.define(views);
    return planOnly(statement, null).columns();
  }

  List<TableUse> plannedTables() {
    return planOnly(statement, null).tables();
  }

  void forEachRow(Attempt attempt, BiConsumer<List<ResultColumn>, Value[]> action) {
    try {
      context.begin(attempt);
      Catalog catalog = database.catalog();
      Plan plan = database.planner.plan(statement, catalog, context, start(attempt));
      try (Execution execution = plan.execution()) {
        prepare(attempt, catalog, plan);
        RowSource rows = requireNonNull(plan.rows());
        for (rows.open(); rows.next(); ) {
          action.accept(plan.columns(), execution.evaluate(plan.outputs()));
        }
      }
    } finally {
      context.end();
    }
  }

  @Override
  public Result run(Attempt attempt) {
    Plan resumed = paused;
    if (resumed != null) {
      paused = null;
      return run(resumed, () -> {});
    }
    context.begin(attempt);
    autoValues.rewind();
    if (statement instanceof Statement.Explain explain) {
      return explain(attempt, explain);
    }
    Catalog catalog = database.catalog();
    Plan plan =
        keepsPlan && !attempt.isOnWorker()
            ? database.planner.planOrReuse(statement, catalog, context, start(attempt))
            : database.planner.plan(statement, catalog, context, start(attempt));
    return run(plan, () -> prepare(attempt, catalog, plan));
  }

  private Result run(Plan plan, Runnable preparation) {
    boolean handedOver = false;
    try {
      preparation.run();
      Result result = execute(plan);
      handedOver = !result.rowSets().isEmpty();
      return result;
    } finally {
      if (handedOver) {
        plan.execution().detach();
      } else if (plan.execution().takePause()) {
        paused = plan;
      } else {
        plan.execution().close();
      }
    }
  }

  private Execution.Start start(@Nullable Attempt attempt) {
    return new Execution.Start(
        context.invocation.start(),
        session.settings().zone(),
        session.modes(),
        database.workSpace(),
        session.connection().memory(),
        attempt);
  }

  /** A plan to look at. It is never opened, so it holds nothing that needs closing. */
  private Plan planOnly(Statement planned, @Nullable Attempt attempt) {
    return database.planner.plan(planned, database.catalog(), context, start(attempt));
  }

  /** Keeps DDL away from the plan's tables, and takes its snapshot. */
  private void prepare(Attempt attempt, Catalog catalog, Plan plan) {
    Execution execution = plan.execution();
    execution.setStrict(plan.strict());
    scannedAll = plan.scansAll();
    if (scannedAll && isUnlimitedChange() && session.settings().isOn(Variable.SQL_SAFE_UPDATES)) {
      throw PlanError.UNSAFE_WRITE.error();
    }
    if (plan.tables().isEmpty()) {
      return;
    }
    SessionTransaction transaction = session.transaction;
    transaction.useTables(plan.writes());
    boolean readsSnapshot = false;
    for (TableUse use : plan.tables()) {
      TableUse.Locking locking = use.locking();
      session
          .tableLocks()
          .requireUsable(
              use.table().definition(),
              use.alias(),
              locking != null && locking.mode() == LockMode.EXCLUSIVE);
      readsSnapshot |= locking == null;
      if (locking != null) {
        database
            .tables()
            .lock(
                attempt,
                use.table().definition(),
                locking.mode(),
                locking.policy() == WaitPolicy.NOWAIT ? WaitPolicy.NOWAIT : WaitPolicy.WAIT);
      } else if (transaction.spansStatements()) {
        // A plain read never waits. If DDL is there first, the snapshot protects the read.
        attempt.lock(
            LockKey.table(use.table().definition().id()),
            LockMode.INTENTION_SHARED,
            WaitPolicy.SKIP);
      }
    }
    if (readsSnapshot) {
      View view = transaction.keepsSnapshot() ? attempt.stable() : attempt.newest();
      execution.readFrom(view);
      requireAgreement(attempt, view.snapshot(), catalog, plan);
    }
  }

  private boolean isUnlimitedChange() {
    return (statement instanceof Write.Update update && update.limit() == null)
        || (statement instanceof Write.Delete delete && delete.limit() == null);
  }

  /** The snapshot's trees must be those that the plan's definitions describe. */
  private static void requireAgreement(
      Attempt attempt, Snapshot snapshot, Catalog catalog, Plan plan) {
    long version = snapshot.lastChange(SystemTrees.CATALOG);
    if (version > catalog.version()) {
      throw attempt.restart();
    }
    for (TableUse use : plan.tables()) {
      TableDefinition table = use.table().definition();
      // One that was made since, and never altered, is simply empty in the snapshot.
      if (version < catalog.version()
          && use.locking() == null
          && !table.isTemporary()
          && catalog.definedAt(table) > snapshot.commit()
          && table.version() > 1) {
        throw ExecutionError.DEFINITION_CHANGED.error();
      }
    }
  }

  private Result execute(Plan plan) {
    Execution execution = plan.execution();
    RowSource source = plan.rows();
    if (source != null && plan.canStream()) {
      source.open();
      return result(
          plan.columns(),
          execution,
          () -> source.next() ? execution.evaluate(plan.outputs()) : null,
          Changes.NONE);
    }
    RowBuffer buffer = new RowBuffer(execution.memory());
    Runnable keepRow =
        plan.outputs().isEmpty() ? () -> {} : () -> buffer.add(execution.evaluate(plan.outputs()));
    Changes changes = Changes.NONE;
    if (source == null) {
      changes = requireNonNull(plan.modification()).run(autoValues, keepRow);
    } else {
      source.opensFirst();
      for (source.open(); source.next(); ) {
        keepRow.run();
      }
    }
    context.prepare();
    Long given = context.newInsertId();
    if (changes.generatedId() != 0) {
      context.setInsertId(changes.generatedId());
    } else if (given != null && source == null) {
      changes = changes.withInsertId(given);
    }
    return plan.outputs().isEmpty()
        ? new Result(List.of(), changes, execution.warnings())
        : result(plan.columns(), execution, producerOf(buffer), changes);
  }

  private Result explain(Attempt attempt, Statement.Explain explain) {
    Plan plan = planOnly(explain.statement(), attempt);
    Explanation explanation = Explanation.of(plan, explain);
    plan.execution().detach();
    return result(
        explanation.columns(), plan.execution(), producerOf(explanation.rows()), Changes.NONE);
  }

  private Result result(
      List<ResultColumn> columns, Execution execution, Rows.Producer producer, Changes changes) {
    Rows.Threads threads = new Rows.Threads(database.transactions(), session.connection().home());
    return new Result(
        List.of(new Rows(columns, execution, producer, threads, session.connection().memory())),
        changes,
        execution.warnings());
  }

  private static Rows.Producer producerOf(Iterable<Value[]> rows) {
    Iterator<Value[]> rest = rows.iterator();
    return () -> rest.hasNext() ? rest.next() : null;
  }
}
