package io.rowlock.query.optimize;

import io.rowlock.query.catalog.ObjectFilter;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.exec.Execution;
import io.rowlock.query.exec.ListScan;
import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.Estimate;
import io.rowlock.query.plan.Logical;
import io.rowlock.query.plan.PlanNode;
import io.rowlock.query.plan.ShortLists;
import io.rowlock.query.plan.SystemTable;
import io.rowlock.sql.convert.Derivation;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.Value;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Plans a read of a system table, and tells it which schemas and tables the conditions allow. So a
 * question about one table costs the same among thousands as among ten.
 */
record SystemTablePlanner(Logical.SystemRows rows, Goal goal) {
  /** Guesses at the rows about all tables, those of one schema, and one table. */
  private static final double ALL_ROWS = 2000;

  private static final double SCHEMA_ROWS = 200;
  private static final double TABLE_ROWS = 5;

  private static final double ROW_COST = 20;

  /**
   * What narrows the listing.
   *
   * @param onNames the conditions that read nothing but the two names
   */
  private record Narrowing(
      SystemTable table,
      int firstSlot,
      @Nullable Expr schema,
      @Nullable Expr name,
      List<Expr> onNames) {
    Stream<Value[]> list(Execution execution) {
      return table
          .rows()
          .apply(
              new ObjectFilter(
                  textOf(schema, execution),
                  textOf(name, execution),
                  object -> allows(object, execution)));
    }

    /** NULL, which equals nothing, gives a text that names nothing. */
    private static @Nullable String textOf(@Nullable Expr key, Execution execution) {
      if (key == null) {
        return null;
      }
      Value value = execution.evaluate(key);
      return value.isNull() ? "" : Collation.withoutTrailingSpaces(value.text());
    }

    private boolean allows(ObjectName object, Execution execution) {
      execution.checkpoint(1);
      if (table.schemaColumn() >= 0) {
        execution.frame()[firstSlot + table.schemaColumn()] = Value.of(object.schema());
      }
      if (table.nameColumn() >= 0) {
        execution.frame()[firstSlot + table.nameColumn()] = Value.of(object.name());
      }
      return execution.holds(onNames);
    }
  }

  Planned plan() {
    SystemTable table = rows.table();
    int first = rows.firstSlot();
    Expr name = keyOf(table.nameColumn(), true);
    // To list a whole schema for each outer row would cost more than to list all of them once.
    Expr schema = keyOf(table.schemaColumn(), name != null);
    BitSet names = new BitSet();
    IntStream.of(table.schemaColumn(), table.nameColumn())
        .filter(column -> column >= 0)
        .forEach(column -> names.set(first + column));
    Narrowing narrowing =
        new Narrowing(
            table,
            first,
            schema,
            name,
            Bound.exprs(
                ShortLists.filter(
                    goal.conditions(),
                    each -> !each.isVolatile() && each.reads(names) && each.readsOnly(names))));
    double listed = name != null ? TABLE_ROWS : schema != null ? SCHEMA_ROWS : ALL_ROWS;
    String alias = rows.alias();
    List<Bound> keyed =
        name == null
            ? List.of()
            : ShortLists.filter(
                goal.conditions(), each -> each.reads(names) && each.operator().equals("="));
    Planned scan =
        Planned.of(
            new PlanNode(
                (execution, inputs) ->
                    new ListScan(execution, () -> narrowing.list(execution), first),
                List.of(),
                new Estimate(listed, listed * ROW_COST, 0),
                new PlanNode.Description(
                    text -> "Computed rows of " + alias,
                    "",
                    new PlanNode.Access(
                        alias, "system", null, keyed, List.of(), listed, true, true))));
    return Steps.filter(
        scan,
        goal.conditions(),
        Math.max(1, listed * Estimator.guessShare(goal.conditions())),
        goal.whole());
  }

  /** What a condition says that the column equals, character for character. A constant is best. */
  private @Nullable Expr keyOf(int column, boolean fromOuterRows) {
    BitSet own = rows.slots();
    Expr key = null;
    for (Bound condition : goal.conditions()) {
      boolean usable = column >= 0 && condition.operator().equals("=") && !condition.isVolatile();
      for (int side = 0; usable && side < 2; side++) {
        Bound other = condition.operands().get(1 - side);
        if (condition.operands().get(side).slot() == rows.firstSlot() + column
            && other.type().kind().isText()
            && Derivation.of("=", Bound.exprs(condition.operands())).collation().isExact()
            && (other.slots().isEmpty() || (key == null && fromOuterRows && !other.reads(own)))) {
          key = other.expr();
        }
      }
    }
    return key;
  }
}
