package io.rowlock.query.bind;

import io.rowlock.query.exec.RowLimit;
import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.Logical;
import io.rowlock.query.plan.OrderItem;
import io.rowlock.query.plan.PlanError;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Ordering;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.convert.Casts;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.expr.Slot;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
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
      return bind(binding, namespace.with(with.tables()), outer, with.body());
    }
    return union(binding, namespace, outer, (Query.Union) query);
  }

  /** Applies DISTINCT, ORDER BY and LIMIT. */
  static BoundQuery arrange(
      BoundQuery query, boolean distinct, List<OrderItem> order, RowLimit rowLimit) {
    Logical rows =
        distinct ? new Logical.Aggregate(query.rows(), query.values(), List.of()) : query.rows();
    return new BoundQuery(
        Logical.Limit.of(Logical.Sort.of(rows, order), rowLimit), query.outputs());
  }

  private static BoundQuery union(
      Binding binding, Namespace namespace, @Nullable Scope outer, Query.Union union) {
    List<BoundQuery> operands =
        union.operands().stream().map(operand -> bind(binding, namespace, outer, operand)).toList();
    List<BoundQuery.Output> first = operands.get(0).outputs();
    if (operands.stream().anyMatch(operand -> operand.outputs().size() != first.size())) {
      throw PlanError.UNION_WIDTH.error();
    }
    int firstSlot = binding.allocate(first.size());
    List<Slot> slots =
        IntStream.range(0, first.size())
            .mapToObj(i -> commonSlot(operands, i, firstSlot + i))
            .toList();
    List<Logical.Project> inputs = new ArrayList<>();
    for (BoundQuery operand : operands) {
      List<Bound> widened =
          IntStream.range(0, slots.size())
              .mapToObj(i -> widen(operand.outputs().get(i).value(), slots.get(i).type()))
              .toList();
      inputs.add(new Logical.Project(operand.rows(), widened, firstSlot));
    }
    for (int i = 0; i < slots.size(); i++) {
      binding.meanings.names().put(firstSlot + i, first.get(i)::name);
    }
    List<BoundQuery.Output> outputs =
        IntStream.range(0, slots.size())
            .mapToObj(i -> new BoundQuery.Output(first.get(i).name(), Bound.of(slots.get(i)), null))
            .toList();
    for (Ordering item : union.orderBy()) {
      if (outer == null
          && item.expression() instanceof Expression.Column name
          && name.table() != null) {
        throw PlanError.TABLE_IN_UNION_ORDER.error(name.table());
      }
    }
    Binder binder =
        new Binder(binding, namespace, Scope.EMPTY.within(outer), "order clause")
            .seeing(outputs, true);
    return arrange(
        new BoundQuery(new Logical.Union(inputs), outputs),
        union.distinct(),
        binder.order(union.orderBy()),
        binder.rowLimit(union.limit()));
  }

  /**
   * A value that needs no conversion stays as it is, so that a condition on it can use an index.
   */
  private static Bound widen(Bound value, SqlType type) {
    SqlType own = value.type();
    boolean plainIntegers =
        own.kind().isInteger()
            && type.kind().isInteger()
            && !own.unsigned()
            && !type.unsigned()
            && own.kind() != TypeKind.BOOLEAN;
    boolean plainText =
        own.kind().isText()
            && type.kind().isText()
            && !own.kind().hasLabels()
            && own.collation().equals(type.collation());
    return own.equals(type) || plainIntegers || plainText
        ? value
        : Bound.call(
            new Widened(value.expr(), type), "widen", List.of(value), Bound.Stability.PURE);
  }

  private static Slot commonSlot(List<BoundQuery> operands, int column, int slot) {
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
