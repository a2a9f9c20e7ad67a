package io.rowlock.query.plan;

import static java.util.Objects.requireNonNull;

import io.rowlock.query.exec.AnySubquery;
import io.rowlock.query.exec.Execution;
import io.rowlock.query.exec.ExistsSubquery;
import io.rowlock.query.exec.Filter;
import io.rowlock.query.exec.HashLookup;
import io.rowlock.query.exec.KeyValues;
import io.rowlock.query.exec.Materialization;
import io.rowlock.query.exec.RowLimit;
import io.rowlock.query.exec.RowSource;
import io.rowlock.query.exec.ScalarSubquery;
import io.rowlock.query.exec.Slice;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.expr.Expr;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Plans the subqueries of an expression. One that reads no outer row is run only once. */
final class Subqueries {
  private static final Map<String, String> OPPOSITES =
      Map.of("=", "<>", "<>", "=", "<", ">=", ">=", "<", ">", "<=", "<=", ">");

  /** A subquery whose rows are in slots of their own. */
  private record Planned(RowSource rows, List<Bound> columns, int[] slots, Planning.Nested nested) {
    boolean standsAlone() {
      return nested.outerSlots().isEmpty();
    }

    Bound asLeaf(Expr expr) {
      return Bound.leaf(expr, nested.outerSlots(), nested.stability());
    }
  }

  private final Binder binder;
  private final Planning planning;
  private final Execution execution;

  Subqueries(Binder binder) {
    this.binder = binder;
    this.planning = binder.planning;
    this.execution = planning.execution;
  }

  Bound scalar(Query query) {
    List<Bound> values = row(query);
    if (values.size() != 1) {
      throw PlanError.OPERAND_WIDTH.error(1);
    }
    return values.get(0);
  }

  /** A second row is read only to see that there is none. */
  List<Bound> row(Query query) {
    Planned subquery = plan(query, 2);
    return subquery.columns.stream()
        .map(column -> subquery.asLeaf(new ScalarSubquery(execution, subquery.rows, column.expr())))
        .toList();
  }

  Bound exists(Query query) {
    Planned subquery = plan(query, 1);
    return subquery.asLeaf(new ExistsSubquery(subquery.rows));
  }

  /**
   * {@code x op ALL} is {@code NOT (x opposite ANY)}.
   *
   * @param filters whether it is a condition of its own, so that NULL is as good as false
   */
  Bound quantified(Expression.Quantified syntax, boolean filters) {
    List<Bound> operands = RowComparisons.values(syntax.operand(), binder);
    if (syntax.quantifier() == Expression.Quantified.Quantifier.ANY) {
      return any(operands, syntax.operator(), syntax.query(), filters);
    }
    return Bound.apply(
        "not",
        List.of(
            any(
                operands,
                requireNonNull(OPPOSITES.get(syntax.operator())),
                syntax.query(),
                false)));
  }

  private Bound any(List<Bound> operands, String operator, Query query, boolean filters) {
    Planned subquery =
        filters && operator.equals("=") && query instanceof Query.Select select
            ? plan(
                () ->
                    new SelectPlanner(planning, binder.namespace, binder.scopeForSubquery(), select)
                        .planLookup(operands))
            : plan(query, Long.MAX_VALUE);
    Expr test = RowComparisons.compare(operator, operands, subquery.columns).expr();
    Bound operand = operands.get(0);
    Expr column = subquery.columns.get(0).expr();
    boolean hashable =
        operator.equals("=")
            && operands.size() == 1
            && subquery.standsAlone()
            && !operand.isVolatile();
    Expr expr;
    if (hashable) {
      RowSource hashed =
          new HashLookup(
              execution,
              subquery.rows,
              List.of(new HashLookup.Equality(column, operand.expr())),
              subquery.slots);
      RowSource withNull =
          Filter.of(
              execution, subquery.rows, List.of(Bound.apply("is null", subquery.columns).expr()));
      RowSource firstWithNull =
          new Materialization(
              execution, Slice.of(execution, withNull, new RowLimit(0, 1)), subquery.slots);
      expr =
          new AnySubquery(
              execution,
              hashed,
              new AnySubquery.Doubtful(operand.expr(), subquery.rows, firstWithNull),
              test);
    } else {
      expr = new AnySubquery(execution, subquery.rows, null, test);
    }
    List<Bound> parts = Stream.concat(operands.stream(), Stream.of(subquery.asLeaf(expr))).toList();
    Bound bound = Bound.call(expr, "any", parts, Bound.Stability.STATEMENT);
    return hashable ? bound.withMembership(KeyValues.foundIn(subquery.rows, column)) : bound;
  }

  private Planned plan(Query query, long rowsWanted) {
    return plan(
        () ->
            QueryPlanner.plan(
                planning, binder.namespace, binder.scopeForSubquery(), query, rowsWanted));
  }

  private Planned plan(Supplier<QueryPlan> planner) {
    Planning.Nested nested = planning.nested(planner);
    Planning.Projected projected = planning.project(nested.query().rows(), nested.query().exprs());
    RowSource rows =
        nested.outerSlots().isEmpty()
            ? new Materialization(execution, projected.rows(), projected.slots())
            : projected.rows();
    planning.subqueries.add(rows);
    return new Planned(
        rows, projected.columns().stream().map(Bound::of).toList(), projected.slots(), nested);
  }
}
