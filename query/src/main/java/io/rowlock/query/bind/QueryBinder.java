package io.rowlock.query.bind;

import io.rowlock.query.exec.RowLimit;
import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.Logical;
import io.rowlock.query.plan.OrderItem;
import io.rowlock.query.plan.PlanError;
import io.rowlock.query.plan.ShortLists;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Limit;
import io.rowlock.sql.ast.Ordering;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.expr.Slot;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Binds a query of any form. */
final class QueryBinder {
  private QueryBinder() {}

  static BoundQuery bind(Binding binding, Namespace namespace, @Nullable Scope outer, Query query) {
    if (query instanceof Query.Select select) {
      return new SelectBinder(binding, namespace, outer, select).bind();
    }
    if (query instanceof Query.With with) {
      return bind(binding, namespace.with(with.tables(), outer), outer, with.body());
    }
    if (query instanceof Query.Values values) {
      return values(
          new Binder(binding, namespace, Scope.EMPTY.within(outer), "field list"), values);
    }
    return setOperation(binding, namespace, outer, (Query.SetOperation) query);
  }

  /** Binds a statement that has {@code SQL_CALC_FOUND_ROWS}. */
  static BoundQuery bindCounted(Binding binding, Namespace namespace, Query query) {
    if (query instanceof Query.With with) {
      return bindCounted(binding, namespace.with(with.tables(), null), with.body());
    }
    Query unlimited = query;
    Limit limit = null;
    if (query instanceof Query.Select select) {
      unlimited = select.ordered(select.orderBy(), null);
      limit = select.limit();
    } else if (query instanceof Query.SetOperation set) {
      unlimited = set.ordered(set.orderBy(), null);
      limit = set.limit();
    }
    BoundQuery all = bind(binding, namespace, null, unlimited);
    RowLimit rows = new Binder(binding, namespace, Scope.EMPTY, "limit").rowLimit(limit);
    return new BoundQuery(new Logical.CountedLimit(all.rows(), rows), all.outputs());
  }

  /** Applies DISTINCT, ORDER BY and LIMIT. */
  static BoundQuery arrange(
      BoundQuery query, boolean distinct, List<OrderItem> order, RowLimit rowLimit) {
    Logical rows =
        distinct ? new Logical.Aggregate(query.rows(), query.values(), List.of()) : query.rows();
    return new BoundQuery(
        Logical.Limit.of(Logical.Sort.of(rows, order), rowLimit), query.outputs());
  }

  private static BoundQuery values(Binder binder, Query.Values values) {
    int width = values.rows().get(0).size();
    if (width == 0 || width > Binder.MAX_COLUMNS) {
      throw (width == 0 ? PlanError.EMPTY_ROW : PlanError.TOO_MANY_COLUMNS).error();
    }
    List<List<Bound>> rows = new ArrayList<>(values.rows().size());
    for (List<Expression> row : values.rows()) {
      if (row.size() != width) {
        throw PlanError.VALUE_COUNT.error(rows.size() + 1);
      }
      if (row.contains(new Expression.Default(null))) {
        throw PlanError.DEFAULT_IN_ROW.error();
      }
      rows.add(binder.bindAll(row));
    }
    List<BoundQuery.Output> outputs =
        commonColumns(binder.binding, rows, column -> "column_" + column);
    return new BoundQuery(
        new Logical.Values(
            ShortLists.map(rows, row -> widened(row, outputs)), outputs.get(0).value().slot()),
        outputs);
  }

  /** Columns, in a run of new slots, that can hold each of the rows. */
  private static List<BoundQuery.Output> commonColumns(
      Binding binding, List<List<Bound>> rows, IntFunction<String> names) {
    int width = rows.get(0).size();
    int firstSlot = binding.allocate(width);
    List<BoundQuery.Output> outputs = new ArrayList<>(width);
    for (int i = 0; i < width; i++) {
      int column = i;
      String name = names.apply(column);
      Slot slot =
          CommonColumn.slotFor(
              ShortLists.map(rows, row -> row.get(column).expr()), firstSlot + column);
      binding.meanings.names().put(slot.index(), () -> name);
      outputs.add(new BoundQuery.Output(name, Bound.of(slot), null));
    }
    return outputs;
  }

  private static List<Bound> widened(List<Bound> row, List<BoundQuery.Output> columns) {
    return IntStream.range(0, row.size())
        .mapToObj(i -> CommonColumn.widen(row.get(i), columns.get(i).value().type()))
        .toList();
  }

  private static BoundQuery setOperation(
      Binding binding, Namespace namespace, @Nullable Scope outer, Query.SetOperation set) {
    List<BoundQuery> operands =
        set.operands().stream().map(operand -> bind(binding, namespace, outer, operand)).toList();
    List<BoundQuery.Output> first = operands.get(0).outputs();
    if (operands.stream().anyMatch(operand -> operand.outputs().size() != first.size())) {
      throw PlanError.UNION_WIDTH.error();
    }
    List<BoundQuery.Output> outputs =
        commonColumns(
            binding,
            ShortLists.map(operands, BoundQuery::values),
            column -> first.get(column).name());
    List<Logical.Project> inputs =
        ShortLists.map(
            operands,
            operand ->
                new Logical.Project(
                    operand.rows(),
                    widened(operand.values(), outputs),
                    outputs.get(0).value().slot()));
    for (Ordering item : set.orderBy()) {
      if (outer == null
          && item.expression() instanceof Expression.Column name
          && name.table() != null) {
        throw PlanError.TABLE_IN_UNION_ORDER.error(name.table());
      }
    }
    Binder binder =
        new Binder(binding, namespace, Scope.EMPTY.within(outer), "order clause")
            .seeing(outputs, true);
    boolean unites = set.operator() == Query.SetOperation.Operator.UNION;
    Logical rows =
        unites
            ? new Logical.Union(inputs)
            : new Logical.SetMatch(
                inputs,
                ShortLists.map(outputs, BoundQuery.Output::value),
                set.operator() == Query.SetOperation.Operator.INTERSECT,
                set.distinct());
    return arrange(
        new BoundQuery(rows, outputs),
        unites && set.distinct(),
        binder.order(set.orderBy()),
        binder.rowLimit(set.limit()));
  }
}
