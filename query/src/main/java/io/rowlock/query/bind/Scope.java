package io.rowlock.query.bind;

import io.rowlock.query.catalog.CatalogError;
import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.PlanError;
import io.rowlock.query.plan.ShortLists;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Name;
import io.rowlock.sql.ast.QualifiedName;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The columns that a query block can name.
 *
 * @param unqualified what a bare name or {@code *} finds: a USING join has each shared column once
 * @param qualified what a name with a table finds
 * @param outer that of the enclosing block
 */
record Scope(List<ScopeColumn> unqualified, List<ScopeColumn> qualified, @Nullable Scope outer) {
  static final Scope EMPTY = of(List.of(), null);

  static Scope of(List<ScopeColumn> columns, @Nullable Scope outer) {
    return new Scope(columns, columns, outer);
  }

  Scope within(@Nullable Scope enclosing) {
    return new Scope(unqualified, qualified, enclosing);
  }

  Scope asNullable() {
    return new Scope(
        unqualified.stream().map(ScopeColumn::asNullable).toList(),
        qualified.stream().map(ScopeColumn::asNullable).toList(),
        outer);
  }

  /** In this block only. Of two columns of one table, the one in the name's own case wins. */
  @Nullable ScopeColumn findHere(Expression.Column name, String clause) {
    Name table = name.table();
    ScopeColumn found = null;
    for (ScopeColumn column : table == null ? unqualified : qualified) {
      if (column.name().equalsIgnoreCase(name.name())
          && (table == null || column.owner().isNamed(name.schema(), table))) {
        if (found != null && !found.owner().equals(column.owner())) {
          throw PlanError.AMBIGUOUS_COLUMN.error(spell(name), clause);
        }
        found = found == null || column.name().equals(name.name()) ? column : found;
      }
    }
    return found;
  }

  /** In this block, or else in the nearest enclosing one that has it. */
  ScopeColumn require(Expression.Column name, String clause) {
    for (Scope scope = this; scope != null; scope = scope.outer) {
      ScopeColumn found = scope.findHere(name, clause);
      if (found != null) {
        return found;
      }
    }
    throw CatalogError.UNKNOWN_COLUMN.error(spell(name), clause);
  }

  /** What {@code *} or {@code table.*} stands for. */
  List<ScopeColumn> expand(@Nullable QualifiedName table) {
    List<ScopeColumn> columns =
        (table == null ? unqualified : qualified)
            .stream()
                .filter(
                    column ->
                        !column.hidden()
                            && (table == null
                                || column.owner().isNamed(table.schema(), table.name())))
                .toList();
    if (columns.isEmpty()) {
      throw table == null ? PlanError.NO_TABLES.error() : PlanError.UNKNOWN_TABLE.error(table);
    }
    return columns;
  }

  /** Those that this block's columns are read from. */
  BitSet slots() {
    return Bound.slotsOf(ShortLists.map(qualified, ScopeColumn::bound));
  }

  String nameOf(int slot) {
    return qualified.stream()
        .filter(column -> column.slot().index() == slot)
        .findFirst()
        .map(ScopeColumn::toString)
        .orElse("?");
  }

  private static String spell(Expression.Column name) {
    return (name.schema() == null ? "" : name.schema() + ".")
        + (name.table() == null ? "" : name.table() + ".")
        + name.name();
  }
}
