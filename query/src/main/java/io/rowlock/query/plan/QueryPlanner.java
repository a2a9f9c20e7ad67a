package io.rowlock.query.plan;

import io.rowlock.query.exec.Concatenation;
import io.rowlock.query.exec.Execution;
import io.rowlock.query.exec.Grouping;
import io.rowlock.query.exec.Projection;
import io.rowlock.query.exec.RowLimit;
import io.rowlock.query.exec.RowSource;
import io.rowlock.query.exec.Slice;
import io.rowlock.query.exec.Sort;
import io.rowlock.query.exec.SortKey;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Ordering;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.convert.Casts;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.expr.Slot;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Plans a query of any form. */
final class QueryPlanner {
  private QueryPlanner() {}

  /**
   * @param rowsWanted how many rows the caller reads at most
   */
  static QueryPlan plan(
      Planning planning, Namespace namespace, @Nullable Scope outer, Query query, long rowsWanted) {
    if (query instanceof Query.Select select) {
      return new SelectPlanner(planning, namespace, outer, select).plan(rowsWanted);
    }
    if (query instanceof Query.With with) {
      return plan(planning, namespace.with(with.tables()), outer, with.body(), rowsWanted);
    }
    return union(planning, namespace, outer, (Query.Union) query, rowsWanted);
  }

  /** Applies DISTINCT, ORDER BY and LIMIT to rows that are just the given slots. */
  static QueryPlan arrange(
      Execution execution,
      QueryPlan plan,
      int[] slots,
      boolean distinct,
      List<OrderItem> order,
      RowLimit rowLimit) {
    RowSource rows = plan.rows();
    if (distinct) {
      rows = new Grouping(execution, rows, SortKey.grouping(plan.exprs()), List.of(), slots);
    }
    if (!order.isEmpty()) {
      rows = new Sort(execution, rows, OrderItem.keyOf(order), slots, rowLimit.end());
    }
    return new QueryPlan(Slice.of(execution, rows, rowLimit), plan.outputs());
  }

  private static QueryPlan union(
      Planning planning,
      Namespace namespace,
      @Nullable Scope outer,
      Query.Union union,
      long rowsWanted) {
    List<QueryPlan> operands =
        union.operands().stream()
            .map(operand -> plan(planning, namespace, outer, operand, Long.MAX_VALUE))
            .toList();
    List<QueryPlan.Output> first = operands.get(0).outputs();
    if (operands.stream().anyMatch(operand -> operand.outputs().size() != first.size())) {
      throw PlanError.UNION_WIDTH.error();
    }
    int firstSlot = planning.allocate(first.size());
    List<Slot> slots =
        IntStream.range(0, first.size())
            .mapToObj(i -> commonSlot(operands, i, firstSlot + i))
            .toList();
    List<RowSource> inputs = new ArrayList<>();
    for (QueryPlan operand : operands) {
      List<Expr> widened =
          IntStream.range(0, slots.size())
              .<Expr>mapToObj(
                  i -> new Widened(operand.outputs().get(i).value().expr(), slots.get(i).type()))
              .toList();
      inputs.add(new Projection(planning.execution, operand.rows(), widened, firstSlot));
    }
    List<QueryPlan.Output> outputs =
        IntStream.range(0, slots.size())
            .mapToObj(i -> new QueryPlan.Output(first.get(i).name(), Bound.of(slots.get(i)), null))
            .toList();
    for (Ordering item : union.orderBy()) {
      if (outer == null
          && item.expression() instanceof Expression.Column name
          && name.table() != null) {
        throw PlanError.TABLE_IN_UNION_ORDER.error(name.table());
      }
    }
    Binder binder =
        new Binder(planning, namespace, Scope.EMPTY.within(outer), "order clause")
            .seeing(outputs, true);
    return arrange(
        planning.execution,
        new QueryPlan(new Concatenation(inputs), outputs),
        slots.stream().mapToInt(Slot::index).toArray(),
        union.distinct(),
        binder.order(union.orderBy()),
        binder.rowLimit(union.limit()).atMost(rowsWanted));
  }

  private static Slot commonSlot(List<QueryPlan> operands, int column, int slot) {
    List<Expr> values =
        operands.stream().map(operand -> operand.outputs().get(column).value().expr()).toList();
    SqlType type = SqlType.common(values.stream().map(Expr::type).toList());
    // A column's collation wins over a literal's.
    Expr firmest =
        values.stream()
            .filter(value -> value.type().kind().isText())
            .min(Comparator.comparing(Expr::coercibility))
            .orElse(null);
    boolean nullable = values.stream().anyMatch(Expr::nullable);
    if (firmest == null || !type.kind().isText()) {
      return new Slot(slot, type, nullable);
    }
    SqlType ofFirmest =
        SqlType.common(
            values.stream()
                .filter(
                    value ->
                        value.type().kind().isText()
                            && value.coercibility() == firmest.coercibility())
                .map(Expr::type)
                .toList());
    return new Slot(
        slot, type.withCollation(ofFirmest.collation()), nullable, firmest.coercibility());
  }

  /** An operand's column in the type of the union's. */
  private record Widened(Expr operand, SqlType type) implements Expr {
    @Override
    public boolean nullable() {
      return operand.nullable();
    }

    @Override
    public Value evaluate(Value[] row, Environment env) {
      Value value = operand.evaluate(row, env);
      return type.equals(operand.type()) ? value : Casts.convert(value, operand.type(), type, env);
    }
  }
}
