package io.rowlock.query.bind;

import static java.util.Objects.requireNonNull;

import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.exec.TableUse;
import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.ResultColumn;
import io.rowlock.sql.ast.Name;
import io.rowlock.sql.expr.Slot;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A column that a name can find.
 *
 * @param merged its expression, if it belongs to a view that was merged into the query and is not
 *     just a column of a table
 * @param stored the table that it is a column of, if any
 */
record ScopeColumn(
    Owner owner,
    String name,
    boolean hidden,
    Slot slot,
    @Nullable Bound merged,
    @Nullable TableUse stored) {
  /** Marks a column that has an expression in place of a slot. */
  private static final int NO_SLOT = -1;

  /**
   * A table, view or derived table in a FROM clause.
   *
   * @param schema empty for a derived table
   */
  record Owner(String schema, String table, String alias) {
    boolean isNamed(@Nullable Name wantedSchema, Name wanted) {
      return wanted.matches(alias) && (wantedSchema == null || wantedSchema.matches(schema));
    }
  }

  static List<ScopeColumn> of(
      Owner owner, List<ColumnDefinition> columns, int firstSlot, @Nullable TableUse stored) {
    List<ScopeColumn> all = new ArrayList<>(columns.size());
    for (ColumnDefinition column : columns) {
      all.add(
          new ScopeColumn(
              owner,
              column.name(),
              !column.isVisible(),
              new Slot(firstSlot + all.size(), column.type(), column.nullable()),
              null,
              stored));
    }
    return all;
  }

  static ScopeColumn computed(Owner owner, String name, Bound value) {
    return new ScopeColumn(
        owner, name, false, new Slot(NO_SLOT, value.type(), value.expr().nullable()), value, null);
  }

  Bound bound() {
    return merged != null ? merged : Bound.of(slot);
  }

  /** Its place in the stored table. */
  int index() {
    return slot.index() - requireNonNull(stored).firstSlot();
  }

  ScopeColumn as(Owner newOwner, String newName) {
    return new ScopeColumn(newOwner, newName, false, slot, merged, stored);
  }

  /** On the padded side of an outer join. */
  ScopeColumn asNullable() {
    return new ScopeColumn(
        owner,
        name,
        hidden,
        new Slot(slot.index(), slot.type(), true, slot.coercibility()),
        merged,
        stored);
  }

  ResultColumn.Origin origin() {
    TableDefinition table = stored == null ? null : stored.table().definition();
    return new ResultColumn.Origin(
        owner.schema,
        owner.table,
        owner.alias,
        name,
        table == null ? ResultColumn.Key.NONE : ResultColumn.Key.of(table, index()),
        table == null ? null : table.columns().get(index()));
  }

  @Override
  public String toString() {
    return (owner.schema.isEmpty() ? "" : owner.schema + ".") + owner.alias + "." + name;
  }
}
