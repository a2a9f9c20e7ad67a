package io.rowlock.sql.ast;

import io.rowlock.sql.value.SqlType;
import org.jspecify.annotations.Nullable;

/**
 * A column in {@code CREATE} or {@code ALTER TABLE}. Keys, checks and references that were written
 * on it come as {@link Constraint}s of their own.
 *
 * @param defaultValue a literal, a call of {@code now}, or any expression that was in brackets
 * @param onUpdateNow whether it has {@code ON UPDATE CURRENT_TIMESTAMP}
 * @param comment empty if there is none
 */
public record ColumnDeclaration(
    String name,
    SqlType type,
    CollationSource collationSource,
    Nullability nullability,
    @Nullable Expression defaultValue,
    boolean onUpdateNow,
    boolean autoIncrement,
    @Nullable Generated generated,
    boolean visible,
    String comment) {
  /** Where the column's collation comes from. */
  public enum CollationSource {
    /** The type is final: it names its collation, or has none. */
    TYPE,
    /** The table's collation replaces that of the type. */
    TABLE,
    /** The binary collation of the table's character set replaces that of the type. */
    TABLE_BINARY
  }

  /** What was said about NULL. */
  public enum Nullability {
    UNSPECIFIED,
    NULL,
    NOT_NULL
  }

  /** {@code GENERATED ALWAYS AS (expression)}. */
  public record Generated(Expression expression, boolean stored) {}
}
