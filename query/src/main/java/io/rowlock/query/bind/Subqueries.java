package io.rowlock.query.bind;

import static java.util.Objects.requireNonNull;

import io.rowlock.query.exec.AnySubquery;
import io.rowlock.query.exec.ExistsSubquery;
import io.rowlock.query.exec.InSubquery;
import io.rowlock.query.exec.JoinKey;
import io.rowlock.query.exec.ScalarSubquery;
import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.Logical;
import io.rowlock.query.plan.PlanError;
import io.rowlock.query.plan.ShortLists;
import io.rowlock.query.plan.Subquery;
import io.rowlock.query.plan.SubqueryTest;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.expr.Rounded;
import io.rowlock.sql.value.SqlType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Binds the subqueries of an expression. One that reads no outer row is run only once. */
final class Subqueries {
  private static final Map<String, String> OPPOSITES =
      Map.of("=", "<>", "<>", "=", "<", ">=", ">=", "<", ">", "<=", "<=", ">");

  /** A subquery whose rows are in slots of their own. */
  private record Numbered(Subquery subquery, List<Bound> columns, Bound.Stability stability) {
    Bound asLeaf(Expr expr) {
      return Bound.leaf(expr, subquery.query().reads(), stability);
    }
  }

  /** A test as an expression, and what it means. */
  private record Tested(Bound value, SubqueryTest meaning) {
    Tested negate() {
      return new Tested(
          Bound.apply("not", value),
          new SubqueryTest(meaning.subquery(), meaning.comparisons(), !meaning.negated()));
    }
  }

  private final Binder binder;
  private final Binding binding;

  Subqueries(Binder binder) {
    this.binder = binder;
    this.binding = binder.binding;
  }

  /** Whether it is EXISTS, IN, ANY or ALL, or the negation of one. */
  static boolean isTest(Expression expression) {
    return expression instanceof Expression.Exists
        || expression instanceof Expression.Quantified
        || (expression instanceof Expression.Call call
            && call.name().equals("not")
            && isTest(call.arguments().get(0)));
  }

  /** An average keeps its hidden digits on its way out of the subquery. */
  Bound scalar(Query query) {
    List<SqlType> shown = new ArrayList<>(1);
    Numbered rows =
        bind(
            query,
            2,
            bound -> {
              if (bound.outputs().size() != 1) {
                throw PlanError.OPERAND_WIDTH.error(1);
              }
              Bound value = bound.values().get(0);
              shown.add(value.type());
              return value.expr() instanceof Rounded && value.operator().equals(Bound.CAST)
                  ? new BoundQuery(
                      bound.rows(),
                      List.of(new BoundQuery.Output("", value.operands().get(0), null)))
                  : bound;
            });
    Expr result = new ScalarSubquery(rows.subquery.number(), rows.columns.get(0).expr());
    Bound leaf = rows.asLeaf(result);
    return result.type().equals(shown.get(0))
        ? leaf
        : Bound.call(
            new Rounded(result, shown.get(0)), Bound.CAST, List.of(leaf), Bound.Stability.PURE);
  }

  /** A second row is read only to see that there is none. */
  List<Bound> row(Query query) {
    Numbered rows = bind(query, 2);
    return ShortLists.map(
        rows.columns,
        column -> rows.asLeaf(new ScalarSubquery(rows.subquery.number(), column.expr())));
  }

  Bound test(Expression test) {
    return tested(test).value;
  }

  /** For a test that is a condition of its own, and is evaluated nowhere else. */
  Bound joinable(Expression test) {
    Tested tested = tested(test);
    return tested.value.withTest(tested.meaning);
  }

  private Tested tested(Expression test) {
    if (test instanceof Expression.Call not) {
      return tested(not.arguments().get(0)).negate();
    }
    if (test instanceof Expression.Exists exists) {
      Numbered rows = bind(exists.query(), 1);
      Bound leaf = rows.asLeaf(new ExistsSubquery(rows.subquery.number()));
      return new Tested(
          Bound.call(leaf.expr(), "exists", List.of(leaf), leaf.stability()),
          new SubqueryTest(rows.subquery, List.of(), false));
    }
    Expression.Quantified syntax = (Expression.Quantified) test;
    List<Bound> operands = RowComparisons.values(syntax.operand(), binder);
    // x op ALL is NOT (x opposite ANY).
    return syntax.quantifier() == Expression.Quantified.Quantifier.ANY
        ? any(operands, syntax.operator(), syntax.query())
        : any(operands, requireNonNull(OPPOSITES.get(syntax.operator())), syntax.query()).negate();
  }

  private Tested any(List<Bound> operands, String operator, Query query) {
    Numbered rows = bind(query, Long.MAX_VALUE);
    Bound test = RowComparisons.compare(operator, operands, rows.columns);
    boolean hashable =
        operator.equals("=") && rows.subquery.query().reads().isEmpty() && !test.isVolatile();
    Expr expr =
        hashable && canLookUp(operands, rows)
            ? lookedUp(operands.get(0), rows, test)
            : new AnySubquery(
                rows.subquery.number(),
                test.expr(),
                hashable ? hashing(operands, rows.columns) : null);
    List<Bound> parts = Stream.concat(operands.stream(), Stream.of(rows.asLeaf(expr))).toList();
    return new Tested(
        Bound.call(expr, "any", parts, Bound.Stability.STATEMENT),
        new SubqueryTest(rows.subquery, test.conjuncts(), false));
  }

  /** Whether it may be run for each value, and only a NULL can make the comparison unknown. */
  private static boolean canLookUp(List<Bound> operands, Numbered rows) {
    return operands.size() == 1
        && operands.get(0).isPure()
        && !operands.get(0).slots().isEmpty()
        && rows.subquery.query().repeatable()
        && operands.get(0).type().kind().family() == rows.columns.get(0).type().kind().family();
  }

  private Expr lookedUp(Bound value, Numbered rows, Bound equality) {
    int number = rows.subquery.number();
    Logical.Derived query = rows.subquery.query();
    Bound column = rows.columns.get(0);
    binding.subqueries.set(number, new Subquery(number, query, 1, List.of(equality)));
    return new InSubquery(
        value.expr(),
        new ExistsSubquery(number),
        value.expr().nullable() ? exists(query, List.of()) : Constant.NULL,
        column.expr().nullable()
            ? exists(query, List.of(Bound.apply("is null", column)))
            : Constant.NULL,
        equality.expr().nullable());
  }

  private Expr exists(Logical.Derived query, List<Bound> conditions) {
    binding.subqueries.add(new Subquery(binding.subqueries.size(), query, 1, conditions));
    return new ExistsSubquery(binding.subqueries.size() - 1);
  }

  private static AnySubquery.Hashing hashing(List<Bound> operands, List<Bound> columns) {
    return new AnySubquery.Hashing(
        new JoinKey(
            IntStream.range(0, columns.size())
                .mapToObj(i -> new JoinKey.Equality(columns.get(i).expr(), operands.get(i).expr()))
                .toList()),
        columns.stream().mapToInt(Bound::slot).toArray(),
        Bound.apply("or", ShortLists.map(columns, column -> Bound.apply("is null", column)))
            .expr());
  }

  private Numbered bind(Query query, long rowsWanted) {
    return bind(query, rowsWanted, UnaryOperator.identity());
  }

  private Numbered bind(Query query, long rowsWanted, UnaryOperator<BoundQuery> adapt) {
    binding.enclosingClauses.push(binder);
    Binding.Nested nested =
        binding.nested(
            () ->
                adapt.apply(
                    QueryBinder.bind(binding, binder.namespace, binder.scopeForSubquery(), query)));
    binding.enclosingClauses.pop();
    Subquery subquery =
        new Subquery(binding.subqueries.size(), nested.rows(), rowsWanted, List.of());
    binding.subqueries.add(subquery);
    return new Numbered(
        subquery, ShortLists.map(nested.rows().query().columns(), Bound::of), nested.stability());
  }
}
