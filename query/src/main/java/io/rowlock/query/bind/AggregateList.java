package io.rowlock.query.bind;

import io.rowlock.query.exec.AggregateCall;
import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.Logical;
import io.rowlock.query.plan.OrderItem;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.expr.Slot;
import io.rowlock.sql.function.Aggregate;
import io.rowlock.sql.function.Aggregates;
import io.rowlock.sql.parser.SqlWriter;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The aggregates of one query block. One that is written twice is computed once. */
final class AggregateList {

  /** An aggregate, and what stands for its result. */
  record Entry(Logical.Aggregation aggregation, Bound result) {}

  private final Map<Expression.Aggregate, Entry> entries = new LinkedHashMap<>();
  private final BitSet slots = new BitSet();

  /** The keys of the block, if it has a rollup. */
  final @Nullable RollupKeys rollup;

  AggregateList(@Nullable RollupKeys rollup) {
    this.rollup = rollup;
  }

  @Nullable Entry find(Expression.Aggregate syntax) {
    return entries.get(syntax);
  }

  /** Returns the entry that the list then has. */
  Entry add(Expression.Aggregate syntax, Entry bound) {
    Entry entry = entries.computeIfAbsent(syntax, first -> bound);
    slots.set(entry.aggregation.call().slot());
    return entry;
  }

  List<Logical.Aggregation> aggregations() {
    return entries.values().stream().map(Entry::aggregation).toList();
  }

  /** Those that hold the results. */
  BitSet slots() {
    return slots;
  }

  static Entry bind(Expression.Aggregate syntax, Binder binder) {
    List<Bound> arguments = binder.bindAll(syntax.arguments());

    List<Expr> exprs = Bound.exprs(arguments);
    Aggregate written =
        syntax.name().equals("group_concat")
            ? Aggregates.groupConcat(
                exprs,
                Objects.requireNonNullElse(syntax.separator(), ","),
                binder.binding.context.rules().groupConcatBytes())
            : Aggregates.of(syntax.name(), exprs);
    Aggregate function = binder.isThin() ? written : written.unrounded();
    List<BoundQuery.Output> places =
        arguments.stream().map(argument -> new BoundQuery.Output("", argument, null)).toList();
    List<OrderItem> order = binder.seeing(places, false).order(syntax.orderBy());
    int slot = binder.binding.allocate(1);
    Bound result = Bound.of(new Slot(slot, function.type(), function.nullable()));
    if (!function.equals(written)) {
      result =
          Bound.call(
              written.shown(result.expr()), Bound.CAST, List.of(result), Bound.Stability.PURE);
    }
    BitSet reads = Bound.slotsOf(arguments);
    reads.or(Bound.slotsOf(OrderItem.valuesOf(order)));
    binder.binding.meanings.names().put(slot, () -> SqlWriter.write(syntax));
    return new Entry(
        new Logical.Aggregation(
            syntax.name(),
            arguments,
            reads,
            new AggregateCall(
                function,
                exprs,
                syntax.distinct(),
                order.isEmpty() ? null : OrderItem.keyOf(order),
                slot)),
        binder.isThin() ? ThinTyping.aggregate(syntax.name(), arguments, result) : result);
  }
}
