package io.rowlock.query.bind;

import static java.util.Objects.requireNonNull;

import io.rowlock.query.access.Privilege;
import io.rowlock.query.exec.RowLimit;
import io.rowlock.query.exec.TableUse;
import io.rowlock.query.modify.Deletion;
import io.rowlock.query.modify.Merge;
import io.rowlock.query.modify.RowUpdater;
import io.rowlock.query.modify.TargetTable;
import io.rowlock.query.modify.Update;
import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.Logical;
import io.rowlock.query.plan.OrderItem;
import io.rowlock.query.plan.PlanError;
import io.rowlock.query.plan.ShortLists;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.ast.TableReference;
import io.rowlock.sql.ast.Write;
import io.rowlock.sql.expr.Expr;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Binds UPDATE, DELETE and MERGE, whose rows are found and locked as by SELECT ... FOR UPDATE. */
record WriteBinder(Binding binding, Namespace namespace) {
  BoundWrite bind(Write write) {
    if (write instanceof Write.Insert insert) {
      return new InsertBinder(binding, namespace, insert).bind();
    }
    if (write instanceof Write.Update update) {
      return update(update, namespace.with(update.with(), null));
    }
    return write instanceof Write.Delete delete
        ? delete(delete, namespace.with(delete.with(), null))
        : merge((Write.Merge) write);
  }

  private BoundWrite update(Write.Update update, Namespace names) {
    From from =
        new FromBinder(binding, names, null, false).resolve(update.tables(), update.hints());
    Binder binder = new Binder(binding, names, from.scope(), "field list");
    WriteTargets targets = new WriteTargets(binding, from, "UPDATE", update.ignore());
    Logical.Join block =
        Logical.Join.of(from.rows(), binder.in("where clause").conditions(update.where()));
    List<RowUpdater> updaters = targets.updaters(from.scope(), update.assignments(), binder);
    List<OrderItem> order = binder.order(update.orderBy());
    List<BoundQuery.Output> returning = binder.outputs(update.returning());
    targets.requireSelectWhereRead();
    return new BoundWrite(
        binding.arranged(block, order, binder.rowLimit(update.limit()), true),
        new Update(updaters, block.leaves().size() > 1),
        returning,
        update.ignore());
  }

  private BoundWrite delete(Write.Delete delete, Namespace names) {
    From from = new FromBinder(binding, names, null, false).resolve(delete.from(), delete.hints());
    Binder binder = new Binder(binding, names, from.scope(), "field list");
    WriteTargets targets = new WriteTargets(binding, from, "DELETE", delete.ignore());
    List<From.Source> sources =
        delete.targets().isEmpty()
            ? from.sources()
            : ShortLists.map(delete.targets(), name -> deleteTarget(from, name));
    List<TargetTable> losers =
        ShortLists.map(
            sources, source -> targets.target(source, targets.tableOf(source), Privilege.DELETE));
    Logical.Join block =
        Logical.Join.of(from.rows(), binder.in("where clause").conditions(delete.where()));
    List<OrderItem> order = binder.order(delete.orderBy());
    List<BoundQuery.Output> returning = binder.outputs(delete.returning());
    targets.requireSelectWhereRead();
    return new BoundWrite(
        binding.arranged(block, order, binder.rowLimit(delete.limit()), true),
        new Deletion(losers),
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

  private BoundWrite merge(Write.Merge merge) {
    TableReference join =
        new TableReference.Join(
            TableReference.Join.Kind.LEFT,
            merge.source(),
            merge.target(),
            merge.on(),
            List.of(),
            false,
            false);
    From from = new FromBinder(binding, namespace, null, false).resolve(join, List.of());
    From.Source into = from.sources().get(from.sources().size() - 1);
    Map<Boolean, List<ScopeColumn>> sides =
        from.scope().qualified().stream()
            .collect(Collectors.partitioningBy(column -> column.owner().equals(into.owner())));
    Scope targetScope = Scope.of(requireNonNull(sides.get(true)), null);
    Binder matched = new Binder(binding, namespace, from.scope(), "field list");
    Binder unmatched =
        new Binder(
            binding, namespace, Scope.of(requireNonNull(sides.get(false)), null), "field list");
    WriteTargets targets = new WriteTargets(binding, from, "MERGE", false);
    TableUse table = targets.tableOf(into);
    TargetTable target = targets.target(into, table, Privilege.SELECT);

    List<Merge.Clause> clauses = new ArrayList<>();
    for (Write.MergeClause clause : merge.clauses()) {
      List<Expr> conditions = Bound.exprs(matched.conditions(clause.condition()));
      if (clause instanceof Write.MergeClause.UpdateMatched update) {
        clauses.add(
            new Merge.Clause.Modify(
                conditions, targets.updaters(targetScope, update.assignments(), matched).get(0)));
      } else if (clause instanceof Write.MergeClause.InsertUnmatched insert) {
        into.require(Privilege.INSERT, table);
        List<Integer> columns = InsertBinder.columns(targets, targetScope, insert.columns());

        clauses.add(
            new Merge.Clause.Add(
                conditions,
                columns,
                InsertBinder.row(unmatched, table, columns, insert.values(), 1)));
      } else {
        into.require(Privilege.DELETE, table);
        clauses.add(new Merge.Clause.Remove(conditions));
      }
    }
    targets.requireSelectWhereRead();
    return new BoundWrite(
        binding.arranged(Logical.Join.of(from.rows(), List.of()), List.of(), RowLimit.ALL, true),
        new Merge(target, clauses, binding.context.rules().zeroGenerates()),
        List.of(),
        false);
  }
}
