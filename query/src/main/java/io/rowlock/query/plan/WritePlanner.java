package io.rowlock.query.plan;

import static java.util.Objects.requireNonNull;

import io.rowlock.query.access.Privilege;
import io.rowlock.query.exec.RowLimit;
import io.rowlock.query.exec.TableUse;
import io.rowlock.query.modify.Deletion;
import io.rowlock.query.modify.Merge;
import io.rowlock.query.modify.RowBuilder;
import io.rowlock.query.modify.RowUpdater;
import io.rowlock.query.modify.Target;
import io.rowlock.query.modify.Update;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.ast.TableReference;
import io.rowlock.sql.ast.Write;
import io.rowlock.sql.expr.Expr;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Plans UPDATE, DELETE and MERGE, whose rows are found and locked as by SELECT ... FOR UPDATE. */
record WritePlanner(Planning planning, Namespace namespace) {
  WritePlan plan(Write write) {
    if (write instanceof Write.Insert insert) {
      return new InsertPlanner(planning, namespace, insert).plan();
    }
    if (write instanceof Write.Update update) {
      return update(update, namespace.with(update.with()));
    }
    return write instanceof Write.Delete delete
        ? delete(delete, namespace.with(delete.with()))
        : merge((Write.Merge) write);
  }

  private WritePlan update(Write.Update update, Namespace names) {
    From from = new FromPlanner(planning, names, null, false).resolve(update.tables());
    Binder binder = new Binder(planning, names, from.scope(), "field list");
    WriteTargets targets = new WriteTargets(planning, from, "UPDATE", update.ignore());
    QueryBlock block =
        new QueryBlock(planning, from.tree(), binder.in("where clause").conditions(update.where()));
    List<RowUpdater> updaters = targets.updaters(from.scope(), update.assignments(), binder);
    List<OrderItem> order = binder.order(update.orderBy());
    List<QueryPlan.Output> returning = binder.outputs(update.returning());
    targets.requireSelectWhereRead();
    return new WritePlan(
        new Update(block.rows(order, binder.rowLimit(update.limit())), updaters, block.isJoin()),
        returning,
        update.ignore());
  }

  private WritePlan delete(Write.Delete delete, Namespace names) {
    From from = new FromPlanner(planning, names, null, false).resolve(delete.from());
    Binder binder = new Binder(planning, names, from.scope(), "field list");
    WriteTargets targets = new WriteTargets(planning, from, "DELETE", delete.ignore());
    List<From.Source> sources =
        delete.targets().isEmpty()
            ? from.sources()
            : ShortLists.map(delete.targets(), name -> deleteTarget(from, name));
    List<Target> losers =
        ShortLists.map(
            sources, source -> targets.target(source, targets.tableOf(source), Privilege.DELETE));
    QueryBlock block =
        new QueryBlock(planning, from.tree(), binder.in("where clause").conditions(delete.where()));
    List<OrderItem> order = binder.order(delete.orderBy());
    List<QueryPlan.Output> returning = binder.outputs(delete.returning());
    targets.requireSelectWhereRead();
    return new WritePlan(
        new Deletion(block.rows(order, binder.rowLimit(delete.limit())), losers),
        returning,
        delete.ignore());
  }

  private static From.Source deleteTarget(From from, QualifiedName name) {
    From.Source source = from.source(name);
    if (source == null) {
      throw PlanError.UNKNOWN_TARGET.error(name.name());
    }
    return source;
  }

  private WritePlan merge(Write.Merge merge) {
    TableReference join =
        new TableReference.Join(
            TableReference.Join.Kind.LEFT,
            merge.source(),
            merge.target(),
            merge.on(),
            List.of(),
            false);
    From from = new FromPlanner(planning, namespace, null, false).resolve(join);
    From.Source into = from.sources().get(from.sources().size() - 1);
    Map<Boolean, List<ScopeColumn>> sides =
        from.scope().qualified().stream()
            .collect(Collectors.partitioningBy(column -> column.owner().equals(into.owner())));
    Scope targetScope = Scope.of(requireNonNull(sides.get(true)), null);
    Binder matched = new Binder(planning, namespace, from.scope(), "field list");
    Binder unmatched =
        new Binder(
            planning, namespace, Scope.of(requireNonNull(sides.get(false)), null), "field list");
    WriteTargets targets = new WriteTargets(planning, from, "MERGE", false);
    TableUse table = targets.tableOf(into);
    Target target = targets.target(into, table, Privilege.SELECT);

    List<Merge.Clause> clauses = new ArrayList<>();
    for (Write.MergeClause clause : merge.clauses()) {
      List<Expr> conditions = Bound.exprs(matched.conditions(clause.condition()));
      if (clause instanceof Write.MergeClause.UpdateMatched update) {
        clauses.add(
            new Merge.Clause.Modify(
                conditions, targets.updaters(targetScope, update.assignments(), matched).get(0)));
      } else if (clause instanceof Write.MergeClause.InsertUnmatched insert) {
        into.require(Privilege.INSERT, table);
        List<Integer> columns = InsertPlanner.columns(targets, targetScope, insert.columns());
        RowBuilder builder =
            new RowBuilder(target, columns, planning.context.rules().zeroGenerates());
        clauses.add(
            new Merge.Clause.Add(
                conditions,
                builder,
                InsertPlanner.row(unmatched, table, columns, insert.values(), 1)));
      } else {
        into.require(Privilege.DELETE, table);
        clauses.add(new Merge.Clause.Remove(conditions));
      }
    }
    targets.requireSelectWhereRead();
    return new WritePlan(
        new Merge(
            new QueryBlock(planning, from.tree(), List.of()).rows(List.of(), RowLimit.ALL),
            target,
            clauses),
        List.of(),
        false);
  }
}
