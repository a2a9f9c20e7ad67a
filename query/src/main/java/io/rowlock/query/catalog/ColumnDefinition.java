package io.rowlock.query.catalog;

import io.rowlock.sql.ast.ColumnDeclaration;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.value.SqlType;
import org.jspecify.annotations.Nullable;

/**
 * A column.
 *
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
    Visibility visibility,
    String comment) {
  /** Where a column shows. Any column is found by its name. */
  public enum Visibility {
    VISIBLE,
    /** Left out of {@code *} and of an INSERT without a column list. */
    INVISIBLE,
    /** Rowlock's own, such as the row id: left out of every listing too, and not to be altered. */
    HIDDEN;

    public static Visibility of(boolean visible) {
      return visible ? VISIBLE : INVISIBLE;
    }
  }

  /** Ends the name of a column that {@link #isIndexedPath}. */
  public static final String PATH_SUFFIX = "$path";

  /** A visible column with no default. */
  public static ColumnDefinition of(String name, SqlType type, boolean nullable) {
    return new ColumnDefinition(
        name, type, nullable, null, false, false, null, Visibility.VISIBLE, "");
  }

  /** The primary key of a table that was declared without one. */
  public static ColumnDefinition rowId() {
    return new ColumnDefinition(
        "$row_id", SqlType.BIGINT_UNSIGNED, false, null, false, true, null, Visibility.HIDDEN, "");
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
        visibility,
        comment);
  }

  public ColumnDefinition asHidden() {
    return with(Visibility.HIDDEN);
  }

  public ColumnDefinition with(Visibility other) {
    return new ColumnDefinition(
        name, type, nullable, defaultValue, onUpdateNow, autoIncrement, generated, other, comment);
  }

  public boolean hidden() {
    return visibility == Visibility.HIDDEN;
  }

  public boolean isVisible() {
    return visibility == Visibility.VISIBLE;
  }

  /** Whether it is computed when read, and takes no room in the row. */
  public boolean isVirtual() {
    return generated != null && !generated.stored();
  }

  /** Whether it holds the value at a path of a collection's index. */
  public boolean isIndexedPath() {
    return hidden() && name.endsWith(PATH_SUFFIX);
  }

  /** Whether its default is an expression other than a literal. */
  public boolean hasComputedDefault() {
    return defaultValue != null && !(defaultValue instanceof Expression.Literal);
  }

  public boolean isRowId() {
    return hidden() && autoIncrement;
  }
}
