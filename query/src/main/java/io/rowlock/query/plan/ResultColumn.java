package io.rowlock.query.plan;

import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.sql.value.SqlType;
import org.jspecify.annotations.Nullable;

/**
 * A column of a result.
 *
 * @param origin the column of a table or view that it shows unchanged, if any
 * @param displayLength its type's, or less if its values are known. Clients infer from it how wide
 *     an integer is
 */
public record ResultColumn(
    String name, SqlType type, boolean nullable, @Nullable Origin origin, long displayLength) {
  public ResultColumn(String name, SqlType type, boolean nullable, @Nullable Origin origin) {
    this(name, type, nullable, origin, type.displayLength());
  }

  /**
   * Where a result column comes from.
   *
   * @param schema empty for a derived table
   * @param alias what the query calls the table
   * @param definition null unless the column is a table's own
   */
  public record Origin(
      String schema,
      String table,
      String alias,
      String column,
      Key key,
      @Nullable ColumnDefinition definition) {
    public boolean autoIncrement() {
      return definition != null && definition.autoIncrement();
    }
  }

  /** The strongest kind of index that a column leads, or for a primary key is part of. */
  public enum Key {
    PRIMARY,
    UNIQUE,
    MULTIPLE,
    NONE;

    public static Key of(TableDefinition table, int column) {
      Key key = NONE;
      for (IndexDefinition index : table.indexes()) {
        if (index.isPrimary() && index.parts().stream().anyMatch(part -> part.column() == column)) {
          return PRIMARY;
        }
        if (index.parts().get(0).column() == column && key != UNIQUE) {
          key = index.unique() && index.parts().size() == 1 ? UNIQUE : MULTIPLE;
        }
      }
      return key;
    }
  }

  public static ResultColumn of(String name, SqlType type) {
    return new ResultColumn(name, type, true, null);
  }
}
