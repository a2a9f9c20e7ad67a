package io.rowlock.query.catalog;

import io.rowlock.sql.ast.ColumnDeclaration;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.value.SqlType;
import org.jspecify.annotations.Nullable;

/**
 * A column.
 *
 * @param hidden left out of {@code *} and of an INSERT without a column list, but found by name
 * @param comment empty if there is none
 */
public record ColumnDefinition(
    String name,
    SqlType type,
    boolean nullable,
    @Nullable Expression defaultValue,
    boolean onUpdateNow,
    boolean autoIncrement,
    ColumnDeclaration.@Nullable Generated generated,
    boolean hidden,
    String comment) {

  /** Ends the name of a column that {@link #isIndexedPath}. */
  public static final String PATH_SUFFIX = "$path";

  /** A visible column with no default. */
  public static ColumnDefinition of(String name, SqlType type, boolean nullable) {
    return new ColumnDefinition(name, type, nullable, null, false, false, null, false, "");
  }

  /** The primary key of a table that was declared without one. */
  public static ColumnDefinition rowId() {
    return new ColumnDefinition(
        "$row_id", SqlType.BIGINT_UNSIGNED, false, null, false, true, null, true, "");
  }

  public ColumnDefinition generatedAs(Expression expression, boolean stored) {
    return new ColumnDefinition(
        name,
        type,
        nullable,
        null,
        false,
        false,
        new ColumnDeclaration.Generated(expression, stored),
        hidden,
        comment);
  }

  public ColumnDefinition asHidden() {
    return new ColumnDefinition(
        name, type, nullable, defaultValue, onUpdateNow, autoIncrement, generated, true, comment);
  }

  /** Whether it is computed when read, and takes no room in the row. */
  public boolean isVirtual() {
    return generated != null && !generated.stored();
  }

  /** Whether it holds the value at a path of a collection's index. */
  public boolean isIndexedPath() {
    return hidden && name.endsWith(PATH_SUFFIX);
  }

  /** Whether its default is an expression other than a literal. */
  public boolean hasComputedDefault() {
    return defaultValue != null && !(defaultValue instanceof Expression.Literal);
  }

  public boolean isRowId() {
    return hidden && autoIncrement;
  }
}
