package io.rowlock.query.plan;

import io.rowlock.query.catalog.ObjectFilter;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.exec.Execution;
import io.rowlock.query.exec.ListScan;
import io.rowlock.query.exec.PlanNode;
import io.rowlock.query.exec.RowSource;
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
 * Reads a system table, and tells it which schemas and tables the query's conditions allow. So a
 * question about one table costs the same among thousands as among ten.
 */
final class SystemScan implements RowSource {
  private final Execution execution;
  private final String alias;
  private final SystemTable table;
  private final int firstSlot;

  /** The conditions that read nothing but the two names. */
  private List<Expr> onNames = List.of();

  private @Nullable Bound schema;
  private @Nullable Bound name;
  private ListScan rows;

  SystemScan(Execution execution, String alias, SystemTable table, int firstSlot) {
    this.execution = execution;
    this.alias = alias;
    this.table = table;
    this.firstSlot = firstSlot;
    this.rows = newScan();
  }

  /** How many of the two names these conditions, which must be ready to be tested, make known. */
  int namesGivenBy(List<Bound> conditions) {
    return (keyOf(table.schemaColumn(), conditions, true) == null ? 0 : 1)
        + (keyOf(table.nameColumn(), conditions, true) == null ? 0 : 1);
  }

  /** Takes the conditions that its rows will be tested against. */
  void narrow(List<Bound> conditions) {
    name = keyOf(table.nameColumn(), conditions, true);
    // To list a whole schema for each outer row would cost more than to list all of them once.
    schema = keyOf(table.schemaColumn(), conditions, name != null);
    BitSet names = new BitSet();
    IntStream.of(table.schemaColumn(), table.nameColumn())
        .filter(column -> column >= 0)
        .forEach(column -> names.set(firstSlot + column));
    onNames =
        Bound.exprs(
            ShortLists.filter(
                conditions,
                each -> !each.isVolatile() && each.reads(names) && each.readsOnly(names)));
  }

  /** Whether each opening finds other rows, by names that an outer row gives. */
  boolean isLookup() {
    return Stream.of(schema, name).anyMatch(key -> key != null && !key.slots().isEmpty());
  }

  @Override
  public void open() {
    if (isLookup()) {
      rows = newScan();
    }
    rows.open();
  }

  @Override
  public boolean next() {
    return rows.next();
  }

  @Override
  public void close() {
    rows.close();
  }

  @Override
  public PlanNode describe() {
    return rows.describe();
  }

  private ListScan newScan() {
    return new ListScan(
        execution,
        alias,
        () -> table.rows().apply(new ObjectFilter(textOf(schema), textOf(name), this::allows)),
        firstSlot);
  }

  /** NULL, which equals nothing, gives a text that names nothing. */
  private @Nullable String textOf(@Nullable Bound key) {
    if (key == null) {
      return null;
    }
    Value value = execution.evaluate(key.expr());
    return value.isNull() ? "" : Collation.withoutTrailingSpaces(value.text());
  }

  private boolean allows(ObjectName object) {
    execution.checkpoint(1);
    if (table.schemaColumn() >= 0) {
      execution.frame()[firstSlot + table.schemaColumn()] = Value.of(object.schema());
    }
    if (table.nameColumn() >= 0) {
      execution.frame()[firstSlot + table.nameColumn()] = Value.of(object.name());
    }
    return execution.holds(onNames);
  }

  /** What a condition says that the column equals, character for character. A constant is best. */
  private @Nullable Bound keyOf(int column, List<Bound> conditions, boolean fromOuterRows) {
    BitSet own = new BitSet();
    own.set(firstSlot, firstSlot + table.columns().size());
    Bound key = null;
    for (Bound condition : conditions) {
      boolean usable = column >= 0 && condition.operator().equals("=") && !condition.isVolatile();
      for (int side = 0; usable && side < 2; side++) {
        Bound other = condition.operands().get(1 - side);
        if (condition.operands().get(side).slot() == firstSlot + column
            && other.type().kind().isText()
            && Derivation.of("=", Bound.exprs(condition.operands())).collation().isExact()
            && (other.slots().isEmpty() || (key == null && fromOuterRows && !other.reads(own)))) {
          key = other;
        }
      }
    }
    return key;
  }
}
