package io.rowlock.query.bind;

import io.rowlock.query.exec.RowLimit;
import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.Logical;
import io.rowlock.query.plan.PlanError;
import io.rowlock.query.plan.ShortLists;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.TableReference;
import io.rowlock.sql.convert.ValueAssignment;
import io.rowlock.sql.error.GeneralError;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.expr.Slot;
import io.rowlock.sql.expr.StrictEnvironment;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * Binds a common table that reads itself. It is a union of an anchor, which does not, and of steps.
 * To a step the table is one row of outer slots.
 */
final class RecursionBinder {
  private final Binding binding;
  private final Namespace.CommonTables common;
  private final String name;
  private final Mentions mentions;
  private final Deque<Query.Select> steps = new ArrayDeque<>();
  private boolean distinct;

  RecursionBinder(Binding binding, Namespace.CommonTables common) {
    this.binding = binding;
    this.common = common;
    name = common.table().name();
    mentions = new Mentions(name);
  }

  static boolean appliesTo(Query.CommonTable table) {
    return table.recursive() && new Mentions(table.name()).in(table.query()) > 0;
  }

  BoundQuery bind() {
    Query query = common.table().query();
    Namespace home = common.home();
    while (query instanceof Query.With with) {
      if (mentions.in(with) != mentions.in(with.body())) {
        throw PlanError.RECURSIVE_TWICE.error(name);
      }
      home = home.with(with.tables(), common.outer());
      query = with.body();
    }
    if (!isUnion(query)) {
      throw PlanError.RECURSION_WITHOUT_UNION.error(name);
    }
    Query.SetOperation union = (Query.SetOperation) query;
    if (!union.orderBy().isEmpty()) {
      throw GeneralError.NOT_SUPPORTED.error(
          "ORDER BY over UNION in recursive Common Table Expression");
    }
    BoundQuery anchor = QueryBinder.bind(binding, home, common.outer(), takeSteps(union));
    List<BoundQuery.Output> columns = FromBinder.rename(anchor.outputs(), common.table().columns());
    List<BoundQuery.Output> previous = inNewSlots(columns);
    List<BoundQuery.Output> outputs = inNewSlots(columns);
    int firstSlot = outputs.get(0).value().slot();
    Namespace inside = home.withRecursive(common.table(), previous);
    List<Logical.Project> bound = new ArrayList<>();
    for (Query.Select step : steps) {
      BoundQuery rows = QueryBinder.bind(binding, inside, common.outer(), step);
      bound.add(new Logical.Project(rows.rows(), stored(rows.values(), outputs), firstSlot));
    }
    Logical recursion =
        new Logical.Recursion(
            new Logical.Project(anchor.rows(), anchor.values(), firstSlot),
            new Logical.Union(bound),
            ShortLists.map(outputs, BoundQuery.Output::value),
            previous.get(0).value().slot(),
            distinct);
    RowLimit limit = new Binder(binding, home, Scope.EMPTY, "limit").rowLimit(union.limit());
    return new BoundQuery(Logical.Limit.of(recursion, limit), outputs);
  }

  /** Takes the steps from the end of the union, and returns the rest. */
  private Query takeSteps(Query.SetOperation union) {
    if (!steps.isEmpty() && union.distinct() && !distinct) {
      throw GeneralError.NOT_SUPPORTED.error(
          "recursive query blocks with UNION DISTINCT then UNION ALL, in recursive Common Table Expression");
    }
    distinct |= union.distinct();
    List<Query> operands = union.operands();
    int left = operands.size();
    while (left > 1 && mentions.in(operands.get(left - 1)) > 0) {
      steps.addFirst(checked(operands.get(--left)));
    }
    Query rest =
        left == 1
            ? operands.get(0)
            : new Query.SetOperation(
                union.operator(), union.distinct(), operands.subList(0, left), List.of(), null);
    if (mentions.in(rest) == 0) {
      return rest;
    }
    if (left == 1
        && isUnion(rest)
        && rest instanceof Query.SetOperation inner
        && inner.orderBy().isEmpty()
        && inner.limit() == null) {
      return takeSteps(inner);
    }
    throw PlanError.RECURSION_WITHOUT_ANCHOR.error(name);
  }

  /** A step must give for several rows what it gives for each of them alone. */
  private Query.Select checked(Query step) {
    if (!(step instanceof Query.Select select)
        || select.distinct()
        || !select.orderBy().isEmpty()
        || select.limit() != null) {
      throw GeneralError.NOT_SUPPORTED.error(
          "ORDER BY / LIMIT / SELECT DISTINCT in recursive query block of Common Table Expression");
    }
    if (!select.groupBy().isEmpty()
        || select
            .expressions()
            .flatMap(Expression::parts)
            .anyMatch(
                part ->
                    part instanceof Expression.Aggregate
                        || part instanceof Expression.WindowCall)) {
      throw PlanError.RECURSION_WITH_AGGREGATE.error(name);
    }
    TableReference place = mentions.in(select) == 1 ? select.from() : null;
    while (place instanceof TableReference.Join join) {
      boolean onLeft = mentions.in(join.left()) > 0;
      if (join.kind() == (onLeft ? TableReference.Join.Kind.RIGHT : TableReference.Join.Kind.LEFT)
          && (onLeft || mentions.in(join.right()) > 0)) {
        throw PlanError.RECURSION_PADDED.error(name);
      }
      place = onLeft ? join.left() : join.right();
    }
    if (place == null || !mentions.is(place)) {
      throw PlanError.RECURSIVE_TWICE.error(name);
    }
    return select;
  }

  private static boolean isUnion(Query query) {
    return query instanceof Query.SetOperation set
        && set.operator() == Query.SetOperation.Operator.UNION
        && set.operands().size() > 1;
  }

  /**
   * The anchor alone decides the types. As in MySQL, a bare NULL makes a column that holds nothing
   * else.
   */
  private List<BoundQuery.Output> inNewSlots(List<BoundQuery.Output> columns) {
    int first = binding.allocate(columns.size());
    List<BoundQuery.Output> outputs = new ArrayList<>();
    for (BoundQuery.Output column : columns) {
      SqlType type = column.value().type();
      Slot slot =
          new Slot(
              first + outputs.size(),
              type.equals(SqlType.NULL) ? SqlType.varbinary(0) : type,
              true);
      binding.meanings.names().put(slot.index(), () -> name + "." + column.name());
      outputs.add(new BoundQuery.Output(column.name(), Bound.of(slot), null));
    }
    return outputs;
  }

  private List<Bound> stored(List<Bound> values, List<BoundQuery.Output> columns) {
    if (values.size() != columns.size()) {
      throw PlanError.UNION_WIDTH.error();
    }
    List<Bound> stored = new ArrayList<>();
    for (Bound value : values) {
      BoundQuery.Output column = columns.get(stored.size());
      SqlType type = column.value().type();
      Expr converted =
          new Stored(
              value.expr(),
              type,
              new ValueAssignment(column.name(), type),
              binding.context.rules().strict());
      stored.add(
          type.equals(value.type())
              ? value
              : Bound.call(converted, "store", List.of(value), Bound.Stability.PURE));
    }
    return stored;
  }

  /** A step's value, converted as for a table's column. */
  private record Stored(Expr operand, SqlType type, ValueAssignment assignment, boolean strict)
      implements Expr {
    @Override
    public boolean nullable() {
      return true;
    }

    @Override
    public Value evaluate(Value[] row, Environment env) {
      return assignment.convert(
          operand.evaluate(row, env), operand.type(), 1, strict ? new StrictEnvironment(env) : env);
    }
  }
}
