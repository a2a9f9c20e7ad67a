package io.rowlock.query.optimize;

import io.rowlock.query.bind.StatementBinder;
import io.rowlock.query.catalog.Catalog;
import io.rowlock.query.exec.Execution;
import io.rowlock.query.object.ObjectFunctions;
import io.rowlock.query.plan.Assumptions;
import io.rowlock.query.plan.BoundStatement;
import io.rowlock.query.plan.Plan;
import io.rowlock.query.plan.PlanContext;
import io.rowlock.query.table.Tables;
import io.rowlock.sql.ast.Statement;

/**
 * Makes the plans of all protocols and sessions, and keeps those that are used again. Thread-safe.
 */
public final class Planner {
  /**
   * A plan that costs more is made anew for its arguments. Beside that cost planning is cheap, and
   * a constant is converted once where an argument is converted for each row.
   */
  private static final double MAX_GENERIC_COST = 3000;

  /** One that costs more would not get far on an event loop. */
  private static final double MAX_COST_AT_HOME = 20_000;

  private static final int MAX_KEPT_ARGUMENTS = 256;

  private final StatementBinder binder;
  private final Statistics statistics = new Statistics();
  private final PlanCache cache = new PlanCache();

  public Planner(Tables tables, ObjectFunctions objectFunctions) {
    binder = new StatementBinder(tables, objectFunctions);
  }

  /**
   * Only resolves the names of a query or a write, and checks its privileges. It need not be
   * running.
   */
  public BoundStatement bind(
      Statement statement, Catalog catalog, PlanContext context, Execution execution) {
    return binder.bind(statement, catalog, context, execution, Assumptions.unrecorded());
  }

  /** Plans it afresh, with its arguments as constants. */
  public Plan plan(Statement statement, Catalog catalog, PlanContext context, Execution execution) {
    try {
      return plan(statement, catalog, context, execution, Assumptions.unrecorded());
    } finally {
      execution.endEstimates();
    }
  }

  /**
   * The plan with which to run it now. A statement that comes again gets one that is kept, if that
   * still suits.
   */
  public Plan planOrReuse(
      Statement statement, Catalog catalog, PlanContext context, Execution execution) {
    try {
      execution.bind(context.arguments());
      PlanCache.Entry entry = cache.find(statement, catalog, context, execution);
      if (entry == null) {
        entry = planAndKeep(statement, catalog, context, execution, true);
      }
      if (entry.cost() > MAX_GENERIC_COST && entry.isGeneric()) {
        entry = planAndKeep(statement, catalog, context, execution, false);
      }
      if (entry.cost() > MAX_COST_AT_HOME) {
        execution.attempt().requireWorker();
      }
      return entry.plan();
    } finally {
      execution.endEstimates();
    }
  }

  private PlanCache.Entry planAndKeep(
      Statement statement,
      Catalog catalog,
      PlanContext context,
      Execution execution,
      boolean generic) {
    int count = context.arguments().size();
    Assumptions assumptions =
        count <= MAX_KEPT_ARGUMENTS && cache.hasSeen(statement)
            ? Assumptions.forArguments(count, generic)
            : Assumptions.unrecorded();
    Plan plan = plan(statement, catalog, context, execution, assumptions);
    PlanCache.Entry entry =
        new PlanCache.Entry(
            plan,
            context.rules(),
            context.currentSchema(),
            assumptions,
            assumptions.hasOpenArguments());
    if (assumptions.isReusable()) {
      cache.add(statement, catalog, entry);
    }
    return entry;
  }

  private Plan plan(
      Statement statement,
      Catalog catalog,
      PlanContext context,
      Execution execution,
      Assumptions assumptions) {
    BoundStatement bound = binder.bind(statement, catalog, context, execution, assumptions);
    execution.allocate(bound.slotCount());
    return new Optimizer(bound, context.rules(), execution, assumptions, statistics).plan();
  }
}
