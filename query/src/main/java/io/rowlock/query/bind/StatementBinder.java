package io.rowlock.query.bind;

import io.rowlock.engine.lock.LockMode;
import io.rowlock.engine.lock.WaitPolicy;
import io.rowlock.query.catalog.Catalog;
import io.rowlock.query.catalog.ViewDefinition;
import io.rowlock.query.exec.Execution;
import io.rowlock.query.exec.TableUse;
import io.rowlock.query.modify.Modification;
import io.rowlock.query.object.ObjectFunctions;
import io.rowlock.query.plan.Assumptions;
import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.BoundStatement;
import io.rowlock.query.plan.PlanContext;
import io.rowlock.query.plan.ShortLists;
import io.rowlock.query.table.Tables;
import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.Statement;
import io.rowlock.sql.ast.Write;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** The way into this package. Thread-safe. */
public record StatementBinder(Tables tables, ObjectFunctions objectFunctions) {
  /** Whether a view with this query can be written through. */
  public static boolean isUpdatable(ViewDefinition view) {
    return view.algorithm() != Definition.CreateView.Algorithm.TEMPTABLE
        && FromBinder.isMergeable(view.query());
  }

  /** Binds a query or a write, and checks its privileges. */
  public BoundStatement bind(
      Statement statement,
      Catalog catalog,
      PlanContext context,
      Execution execution,
      Assumptions assumptions) {
    Binding binding =
        new Binding(context, execution, assumptions, catalog, tables, objectFunctions);
    Namespace namespace =
        new Namespace(
            context.currentSchema(),
            assumptions.noting(context.authorizer(), null),
            null,
            context.viewsBeingDefined(),
            false);
    PlanContext.Rules rules = context.rules();
    // A thin client cannot be warned, so what would be a warning fails its statement.
    boolean thin = rules.syntax().isThin();
    // What a write computes from must not change before the write commits, or a level that allows
    // no lost update in locking reads would allow one here.
    if (rules.locksAllReads() || (statement instanceof Write && rules.guards())) {
      binding.implicitLocking = new TableUse.Locking(LockMode.SHARED, WaitPolicy.WAIT);
    }
    if (statement instanceof Write write) {
      BoundWrite bound = new WriteBinder(binding, namespace).bind(write);
      return finish(
          binding,
          new BoundQuery(bound.rows(), bound.returning()),
          bound.modification(),
          binding.readAmong(bound.rows().slots()),
          (thin || rules.strict()) && !bound.ignore());
    }
    Query syntax = (Query) statement;
    Query.Select first = syntax.firstBlock();
    BoundQuery query =
        first != null && first.countsFoundRows()
            ? QueryBinder.bindCounted(binding, namespace, syntax)
            : QueryBinder.bind(binding, namespace, null, syntax);
    return finish(binding, query, null, Bound.slotsOf(query.values()), thin);
  }

  private static BoundStatement finish(
      Binding binding,
      BoundQuery query,
      @Nullable Modification modification,
      BitSet needed,
      boolean strict) {
    boolean thin = binding.context.rules().syntax().isThin();
    for (TableUse use : binding.uses) {
      if (use.locking() == null && binding.implicitLocking != null) {
        use.lockRows(binding.implicitLocking);
      }
    }
    return new BoundStatement(
        query.rows(),
        modification,
        ShortLists.map(query.values(), value -> thin ? value.expr() : value.expr().unpadded()),
        ShortLists.map(query.outputs(), BoundQuery.Output::describe),
        needed,
        binding.uses,
        binding.subqueries,
        binding.commonTables.shared(),
        binding.meanings,
        binding.slotCount(),
        strict,
        binding.hasEffects,
        binding.heapBytes());
  }
}
