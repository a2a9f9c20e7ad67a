package io.rowlock.query.ddl;

import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.query.catalog.ForeignKeyDefinition;
import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.sql.ast.Constraint;
import io.rowlock.sql.value.SqlType;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What must hold between the two sides of a foreign key. */
final class ForeignKeyRules {
  private ForeignKeyRules() {}

  /**
   * @param isNew whether the statement adds the key, whose parent must then have an index for it
   */
  static void check(
      ForeignKeyDefinition key, TableDefinition child, TableDefinition parent, boolean isNew) {
    if (key.columns().size() != key.parentColumns().size()) {
      throw DefinitionError.FOREIGN_KEY_WIDTH.error(key.name());
    }
    for (int i = 0; i < key.columns().size(); i++) {
      int place = parent.columnIndex(key.parentColumns().get(i));
      if (place < 0) {
        throw isNew
            ? DefinitionError.NO_PARENT_COLUMN.error(
                key.parentColumns().get(i), key.name(), parent.name().name())
            : DefinitionError.COLUMN_IS_REFERENCED.error(
                key.parentColumns().get(i), key.name(), child.name().name());
      }
      ColumnDefinition column = child.columns().get(child.columnIndex(key.columns().get(i)));
      if (!haveSameKeys(column.type(), parent.columns().get(place).type())) {
        throw DefinitionError.INCOMPATIBLE_COLUMNS.error(
            column.name(), key.parentColumns().get(i), key.name());
      }
    }
    if (isNew && indexOn(parent, key.parentColumns()).isEmpty()) {
      throw DefinitionError.NO_PARENT_INDEX.error(key.name(), parent.name().name());
    }
  }

  /**
   * Fails if a table has lost the index that one side of a foreign key needs.
   *
   * @param old the table before the change, whose index the error names
   */
  static void checkIndex(
      ForeignKeyDefinition key,
      List<String> columns,
      TableDefinition table,
      @Nullable TableDefinition old) {
    if (indexOn(table, columns).isEmpty()) {
      throw DefinitionError.INDEX_NEEDED.error(
          Optional.ofNullable(old)
              .flatMap(before -> indexOn(before, columns))
              .map(IndexDefinition::name)
              .orElse(key.name()));
    }
  }

  static void checkChild(ForeignKeyDefinition key, TableDefinition child) {
    boolean setsNull =
        key.onDelete() == Constraint.ForeignKey.Action.SET_NULL
            || key.onUpdate() == Constraint.ForeignKey.Action.SET_NULL;
    for (String name : key.columns()) {
      ColumnDefinition column = child.columns().get(child.columnIndex(name));
      if (setsNull && !column.nullable()) {
        throw DefinitionError.SET_NULL_ON_NOT_NULL.error(name, key.name());
      }
      if (column.generated() != null
          && (setsNull || key.onUpdate() == Constraint.ForeignKey.Action.CASCADE)) {
        throw DefinitionError.ACTION_ON_GENERATED.error(key.name());
      }
    }
  }

  private static Optional<IndexDefinition> indexOn(TableDefinition table, List<String> columns) {
    List<Integer> places = columns.stream().map(table::columnIndex).toList();
    return table.indexes().stream().filter(index -> index.startsWith(places)).findFirst();
  }

  /** Whether a value of one type, as it is, finds its equal in an index on the other. */
  private static boolean haveSameKeys(SqlType a, SqlType b) {
    if (a.kind().isString() && b.kind().isString()) {
      return a.collation().equals(b.collation()) && a.labels().equals(b.labels());
    }
    return a.kind() == b.kind() && a.unsigned() == b.unsigned() && a.scale() == b.scale();
  }
}
