package io.rowlock.query.plan;

import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.QualifiedName;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A table as a frontend shows it to its own statements: under another name, with other columns or
 * with only some rows. Unlike a view it is in no catalog, may hide columns, and needs the
 * privileges on the table alone.
 *
 * @param filter which of the table's rows it has; null for all
 */
public record ImplicitView(
    ObjectName name, TableDefinition table, List<Column> columns, @Nullable Expression filter) {
  /**
   * One of its columns. It can be written if it is just a column of the table.
   *
   * @param value over the table's columns. It must be NULL where they all are, as in an outer join
   * @param hidden left out of {@code *}, but found by name
   */
  public record Column(String name, Expression value, boolean hidden) {}

  /** Finds implicit views for a statement's planner, on whichever thread that runs. */
  @FunctionalInterface
  public interface Finder {
    @Nullable ImplicitView find(QualifiedName name, @Nullable String currentSchema);
  }
}
