package io.rowlock.query.bind;

import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.PlanError;
import io.rowlock.sql.ast.Expression;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Spells out comparisons of rows, such as {@code (a, b) > (1, 2)}, in those of their values. */
final class RowComparisons {
  private static final Set<String> OPERATORS = Set.of("=", "<=>", "<>", "<", "<=", ">", ">=", "in");

  private RowComparisons() {}

  static boolean appliesTo(Expression.Call call) {
    return OPERATORS.contains(call.name())
        && call.arguments().stream().limit(2).anyMatch(Expression.RowConstructor.class::isInstance);
  }

  static Bound bind(Expression.Call call, Binder binder) {
    List<Bound> left = values(call.arguments().get(0), binder);
    String operator = call.name().equals("in") ? "=" : call.name();
    List<Bound> alternatives =
        call.arguments().stream()
            .skip(1)
            .map(right -> compare(operator, left, values(right, binder)))
            .toList();
    return join("or", alternatives);
  }

  /** The values of a row, of a subquery's only row, or just one. */
  static List<Bound> values(Expression expression, Binder binder) {
    if (expression instanceof Expression.RowConstructor row) {
      return row.items().stream().flatMap(item -> values(item, binder).stream()).toList();
    }
    return expression instanceof Expression.Subquery subquery
        ? new Subqueries(binder).row(subquery.query())
        : List.of(binder.bind(expression));
  }

  static Bound compare(String operator, List<Bound> left, List<Bound> right) {
    if (left.size() != right.size()) {
      throw PlanError.OPERAND_WIDTH.error(left.size());
    }
    IntFunction<List<Bound>> pair = i -> List.of(left.get(i), right.get(i));
    if (operator.equals("=") || operator.equals("<=>") || operator.equals("<>")) {
      return join(
          operator.equals("<>") ? "or" : "and",
          IntStream.range(0, left.size())
              .mapToObj(i -> Bound.apply(operator, pair.apply(i)))
              .toList());
    }
    // a > x OR (a = x AND rest), each side of which is a range of an index.
    String strict = operator.substring(0, 1);
    Bound result = Bound.apply(operator, pair.apply(left.size() - 1));
    for (int i = left.size() - 2; i >= 0; i--) {
      Bound tied = join("and", List.of(Bound.apply("=", pair.apply(i)), result));
      result = join("or", List.of(Bound.apply(strict, pair.apply(i)), tied));
    }
    return result;
  }

  private static Bound join(String connective, List<Bound> conditions) {
    return conditions.size() == 1 ? conditions.get(0) : Bound.apply(connective, conditions);
  }
}
