package io.rowlock.sql.ast;

import io.rowlock.sql.value.SqlType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An index, a foreign key or a check. */
public sealed interface Constraint {
  /** The name that it was given. */
  @Nullable String name();

  /** A primary key or an index. The comment is empty if there is none. */
  record Key(@Nullable String name, Kind kind, List<KeyPart> parts, boolean visible, String comment)
      implements Constraint {
    public Key {
      parts = List.copyOf(parts);
    }

    public Key(@Nullable String name, Kind kind, List<KeyPart> parts) {
      this(name, kind, parts, true, "");
    }

    /** What the key enforces. */
    public enum Kind {
      PRIMARY,
      UNIQUE,
      INDEX
    }
  }

  /** One part of a {@link Key}. */
  sealed interface KeyPart {
    boolean descending();

    /** A column, or its first {@code prefixLength} characters if that is not zero. */
    record OfColumn(String column, int prefixLength, boolean descending) implements KeyPart {}

    /** An expression. */
    record OfExpression(Expression expression, boolean descending) implements KeyPart {}

    /** {@code CAST(array AS elementType ARRAY)}: an entry for each element of a JSON array. */
    record OfArray(Expression array, SqlType elementType) implements KeyPart {
      @Override
      public boolean descending() {
        return false;
      }
    }
  }

  /**
   * A foreign key.
   *
   * @param indexName the name for the index that is made if the columns have none
   * @param parentColumns empty for the parent's primary key
   */
  record ForeignKey(
      @Nullable String name,
      @Nullable String indexName,
      List<String> columns,
      QualifiedName parent,
      List<String> parentColumns,
      Action onDelete,
      Action onUpdate)
      implements Constraint {
    public ForeignKey {
      columns = List.copyOf(columns);
      parentColumns = List.copyOf(parentColumns);
    }

    /** What a change of the parent row does to its children. */
    public enum Action {
      NO_ACTION,
      RESTRICT,
      CASCADE,
      SET_NULL;

      /** As SQL spells it. */
      public String sql() {
        return name().replace('_', ' ');
      }
    }
  }

  /** {@code CHECK (condition)}. */
  record Check(@Nullable String name, Expression condition, boolean enforced)
      implements Constraint {}
}
