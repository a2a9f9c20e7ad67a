package io.rowlock.query.plan;

import io.rowlock.engine.lock.LockMode;
import io.rowlock.engine.lock.WaitPolicy;
import io.rowlock.query.catalog.Catalog;
import io.rowlock.query.catalog.ViewDefinition;
import io.rowlock.query.exec.Execution;
import io.rowlock.query.exec.RowSource;
import io.rowlock.query.exec.TableUse;
import io.rowlock.query.modify.Modification;
import io.rowlock.query.object.ObjectFunctions;
import io.rowlock.query.table.Tables;
import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.Statement;
import io.rowlock.sql.ast.Write;
import io.rowlock.sql.expr.Constant;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** The way into this package. Thread-safe. */
public final class Planner {
  private final Tables tables;
  private final ObjectFunctions objectFunctions;

  @SuppressWarnings("ThreadLocalUsage") // Plans belong to one database, and its loops end with it.
  private final ThreadLocal<PlanCache> caches = ThreadLocal.withInitial(PlanCache::new);

  public Planner(Tables tables, ObjectFunctions objectFunctions) {
    this.tables = tables;
    this.objectFunctions = objectFunctions;
  }

  /** Plans a query or a write for one run, and checks its privileges. */
  public Plan plan(
      Statement statement, Catalog catalog, PlanContext context, Execution.Start start) {
    return plan(statement, catalog, context, new Execution(start), Assumptions.unrecorded());
  }

  /**
   * The same, but a short statement that comes again gets the plan that this thread made for it
   * before. The caller runs it here and now, and then closes or detaches its execution.
   */
  public Plan planOrReuse(
      Statement statement, Catalog catalog, PlanContext context, Execution.Start start) {
    PlanCache cache = caches.get();
    List<Constant> arguments = context.arguments();
    for (PlanCache.Entry kept : cache.of(statement, catalog)) {
      if (kept.suits(context) && kept.renew(context, start)) {
        return kept.plan();
      }
    }
    OptionalLong size =
        cache.hasSeen(statement) && arguments.size() <= ShortStatement.MAX_ARGUMENTS
            ? ShortStatement.sizeOf(statement)
            : OptionalLong.empty();
    if (size.isEmpty()) {
      return plan(statement, catalog, context, start);
    }
    Execution execution = new Execution(start);
    execution.allocate(arguments.size());
    execution.bind(arguments);
    Assumptions assumptions = Assumptions.forArguments(arguments.size());
    Plan plan = plan(statement, catalog, context, execution, assumptions);
    if (assumptions.isReusable()) {
      cache.add(
          statement,
          size.getAsLong(),
          new PlanCache.Entry(plan, context.rules(), context.currentSchema(), assumptions));
    }
    return plan;
  }

  private Plan plan(
      Statement statement,
      Catalog catalog,
      PlanContext context,
      Execution execution,
      Assumptions assumptions) {
    Planning planning =
        new Planning(context, execution, assumptions, catalog, tables, objectFunctions);
    Namespace namespace =
        new Namespace(
            context.currentSchema(),
            assumptions.noting(context.authorizer()),
            null,
            context.viewsBeingDefined());
    PlanContext.Rules rules = context.rules();
    // A thin client cannot be warned, so what would be a warning fails its statement.
    boolean thin = rules.syntax().isThin();
    // What a write computes from must not change before the write commits, or a level that allows
    // no lost update in locking reads would allow one here.
    if (rules.locksAllReads() || (statement instanceof Write && rules.guards())) {
      planning.implicitLocking = new TableUse.Locking(LockMode.SHARED, WaitPolicy.WAIT);
    }
    if (statement instanceof Write write) {
      WritePlan plan = new WritePlanner(planning, namespace).plan(write);
      return finish(
          planning,
          null,
          plan.modification(),
          plan.returning(),
          (thin || rules.strict()) && !plan.ignore());
    }
    QueryPlan plan =
        QueryPlanner.plan(planning, namespace, null, (Query) statement, Long.MAX_VALUE);
    return finish(planning, plan.rows(), null, plan.outputs(), thin);
  }

  /** Whether a view with this query can be written through. */
  public static boolean isUpdatable(ViewDefinition view) {
    return view.algorithm() != Definition.CreateView.Algorithm.TEMPTABLE
        && FromPlanner.isMergeable(view.query());
  }

  private static Plan finish(
      Planning planning,
      @Nullable RowSource rows,
      @Nullable Modification modification,
      List<QueryPlan.Output> outputs,
      boolean strict) {
    planning.execution.allocate(planning.slotCount());
    return new Plan(
        planning.execution,
        rows,
        modification,
        ShortLists.map(outputs, output -> output.value().expr()),
        ShortLists.map(outputs, QueryPlan.Output::describe),
        planning.uses,
        planning.subqueries,
        strict,
        planning.hasEffects,
        planning.scansAll);
  }
}
