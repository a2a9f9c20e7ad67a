package io.rowlock.query.plan;

import io.rowlock.query.exec.AggregateCall;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.error.GeneralError;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.expr.Slot;
import io.rowlock.sql.function.Aggregate;
import io.rowlock.sql.function.Aggregates;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The aggregates of one query block. One that is written twice is computed once. */
final class AggregateList {
  /** An aggregate as written, its arguments, and its place in the plan. */
  record Entry(
      Expression.Aggregate syntax, List<Bound> arguments, AggregateCall call, Bound result) {}

  private final Map<Expression.Aggregate, Entry> entries = new LinkedHashMap<>();
  private final BitSet slots = new BitSet();

  Bound add(Expression.Aggregate syntax, Binder binder) {
    Entry entry = entries.get(syntax);
    if (entry == null) {
      entry = bind(syntax, binder);
      entries.put(syntax, entry);
      slots.set(entry.call.slot());
    }
    return entry.result;
  }

  List<Entry> entries() {
    return List.copyOf(entries.values());
  }

  List<AggregateCall> calls() {
    return entries.values().stream().map(Entry::call).toList();
  }

  /** Those that hold the results. */
  BitSet slots() {
    return slots;
  }

  private static Entry bind(Expression.Aggregate syntax, Binder binder) {
    List<Bound> arguments = binder.bindAll(syntax.arguments());
    if (binder.planning.areOuter(Bound.slotsOf(arguments))) {
      throw GeneralError.NOT_SUPPORTED.error("an aggregate of an outer query inside a subquery");
    }
    List<Expr> exprs = Bound.exprs(arguments);
    Aggregate function =
        syntax.name().equals("group_concat")
            ? Aggregates.groupConcat(
                exprs,
                Objects.requireNonNullElse(syntax.separator(), ","),
                binder.planning.context.rules().groupConcatBytes())
            : Aggregates.of(syntax.name(), exprs);
    List<QueryPlan.Output> places =
        arguments.stream().map(argument -> new QueryPlan.Output("", argument, null)).toList();
    List<OrderItem> order = binder.seeing(places, false).order(syntax.orderBy());
    int slot = binder.planning.allocate(1);
    Bound result = Bound.of(new Slot(slot, function.type(), function.nullable()));
    return new Entry(
        syntax,
        arguments,
        new AggregateCall(
            function,
            exprs,
            syntax.distinct(),
            order.isEmpty() ? null : OrderItem.keyOf(order),
            slot),
        binder.isThin() ? ThinTyping.aggregate(syntax.name(), arguments, result) : result);
  }
}
