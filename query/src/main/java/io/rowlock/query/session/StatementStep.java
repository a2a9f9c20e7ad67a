package io.rowlock.query.session;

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
import io.rowlock.query.exec.Actuals;
import io.rowlock.query.exec.Execution;
import io.rowlock.query.exec.ExecutionError;
import io.rowlock.query.exec.Failures;
import io.rowlock.query.exec.RowSource;
import io.rowlock.query.exec.TableUse;
import io.rowlock.query.load.ReceivedFile;
import io.rowlock.query.modify.AutoValues;
import io.rowlock.query.modify.Changes;
import io.rowlock.query.modify.Modification;
import io.rowlock.query.modify.Writing;
import io.rowlock.query.plan.BoundStatement;
import io.rowlock.query.plan.Explanation;
import io.rowlock.query.plan.Plan;
import io.rowlock.query.plan.PlanError;
import io.rowlock.query.plan.PlanNode;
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
import io.rowlock.sql.error.GeneralError;
import io.rowlock.sql.value.Value;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A query, a write or an EXPLAIN of one, as a step of a transaction. */
final class StatementStep implements Step<Result> {
  /** A plan that has been opened. */
  private record Run(BoundStatement statement, Execution execution, RowSource rows) {}

  private final Session session;
  private final Database database;
  private final Statement statement;
  private final StatementContext context;
  private final AutoValues autoValues;

  private boolean scannedAll;

  /** The run whose scan is waiting for a lock, and will go on where it is. */
  private @Nullable Run paused;

  StatementStep(
      Invocation invocation, Statement statement, Map<ObjectName, SystemTable> ownTables) {
    this.session = invocation.session();
    this.database = invocation.database();
    this.statement = statement;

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
                paused.execution.close();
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
    return bind().columns();
  }

  List<TableUse> plannedTables() {
    return bind().tables();
  }

  void forEachRow(Attempt attempt, BiConsumer<List<ResultColumn>, Value[]> action) {
    try {
      context.begin(attempt);
      try (Execution execution = newExecution(attempt)) {
        Catalog catalog = database.catalog();
        Plan plan = database.planner.plan(statement, catalog, context, execution);
        prepare(execution, catalog, plan);
        RowSource rows = plan.open(execution);
        for (rows.open(); rows.next(); ) {
          action.accept(plan.statement().columns(), execution.evaluate(plan.statement().outputs()));
        }
      }
    } finally {
      context.end();
    }
  }

  @Override
  public Result run(Attempt attempt) {
    Run resumed = paused;
    paused = null;
    Execution execution = resumed != null ? resumed.execution : newExecution(attempt);
    Run run = resumed;
    Result result = null;
    try {
      if (run == null) {
        context.begin(attempt);
        autoValues.rewind();
        if (statement instanceof Statement.Explain explain) {
          result = explain(execution, explain);
          return result;
        }
        Catalog catalog = database.catalog();
        Plan plan = database.planner.planOrReuse(statement, catalog, context, execution);
        prepare(execution, catalog, plan);
        run = new Run(plan.statement(), execution, plan.open(execution));
      }
      result = execute(run);
      return result;
    } finally {
      if (result != null && !result.rowSets().isEmpty()) {
        execution.detach();
      } else if (execution.takePause()) {
        paused = run;
      } else {
        execution.close();
      }
    }
  }

  private Execution newExecution(@Nullable Attempt attempt) {
    return new Execution(
        new Execution.Start(
            context.invocation.start(),
            session.settings().zone(),
            session.modes(),
            database.workSpace(),
            session.connection().memory(),
            attempt));
  }

  /** For a statement that is only looked at, and so holds nothing that needs closing. */
  private BoundStatement bind() {
    return database.planner.bind(statement, database.catalog(), context, newExecution(null));
  }

  /** Keeps DDL away from the plan's tables, and takes its snapshot. */
  private void prepare(Execution execution, Catalog catalog, Plan planned) {
    Attempt attempt = execution.attempt();
    BoundStatement plan = planned.statement();
    scannedAll = planned.scansAll();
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
      Attempt attempt, Snapshot snapshot, Catalog catalog, BoundStatement plan) {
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

  private Result execute(Run run) {
    BoundStatement plan = run.statement;
    Execution execution = run.execution;
    RowSource source = run.rows;
    Modification write = plan.modification();
    if (plan.canStream()) {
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
    if (write != null) {
      changes =
          write.run(
              new Writing(
                  execution, database.tables(), context.rules().foreignKeyChecks(), autoValues),
              source,
              keepRow);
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
    } else if (given != null && write != null) {
      changes = changes.withInsertId(given);
    }
    return plan.outputs().isEmpty()
        ? new Result(List.of(), changes, execution.warnings())
        : result(plan.columns(), execution, producerOf(buffer), changes);
  }

  private Result explain(Execution execution, Statement.Explain explain) {
    Catalog catalog = database.catalog();
    Plan plan = database.planner.plan(explain.statement(), catalog, context, execution);
    Explanation explanation =
        Explanation.of(plan, explain, explain.analyze() ? analyze(execution, catalog, plan) : null);

    return result(explanation.columns(), execution, producerOf(explanation.rows()), Changes.NONE);
  }

  /** Runs a query, and drops its rows. */
  private IdentityHashMap<PlanNode, Actuals> analyze(
      Execution execution, Catalog catalog, Plan plan) {
    if (plan.statement().modification() != null) {
      throw GeneralError.NOT_SUPPORTED.error("EXPLAIN ANALYZE of a write");
    }
    prepare(execution, catalog, plan);
    IdentityHashMap<PlanNode, Actuals> actuals = new IdentityHashMap<>();
    RowSource rows =
        plan.open(
            execution,
            (node, operator) -> {
              Actuals measured = new Actuals(operator);
              actuals.put(node, measured);
              return measured;
            });
    for (rows.open(); rows.next(); ) {
      execution.evaluate(plan.statement().outputs());
    }
    return actuals;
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
