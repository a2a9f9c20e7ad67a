package io.rowlock.sql.ast;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One entry of a select list or of {@code RETURNING}. */
public sealed interface SelectItem {
  /** {@code *}, or {@code table.*}. */
  record AllColumns(@Nullable QualifiedName table) implements SelectItem {}

  /**
   * One result column.
   *
   * @param text what names the column when it has no alias: the expression as it was written, but
   *     just the name of a column and just the content of a string. Equality ignores it.
   */
  record Single(Expression expression, @Nullable String alias, String text) implements SelectItem {
    /** The name of the result column. */
    public String label() {
      return alias == null ? text : alias;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Single that
          && expression.equals(that.expression)
          && Objects.equals(alias, that.alias);
    }

    @Override
    public int hashCode() {
      return 31 * expression.hashCode() + Objects.hashCode(alias);
    }
  }
}
