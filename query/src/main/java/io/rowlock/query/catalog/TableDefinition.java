package io.rowlock.query.catalog;

import io.rowlock.engine.row.TreeId;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.TypeKind;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A table, a collection or a cache.
 *
 * @param id stays the same through every ALTER and RENAME; it is what DDL locks
 * @param version 1 at first, and one more with each change of the definition
 * @param indexes the primary key, then the secondary indexes
 * @param validation applies to the column {@code doc}
 * @param properties what frontends want to remember about it, under names with their own prefix
 */
public record TableDefinition(
    long id,
    ObjectName name,
    long version,
    List<ColumnDefinition> columns,
    List<IndexDefinition> indexes,
    List<ForeignKeyDefinition> foreignKeys,
    List<CheckDefinition> checks,
    @Nullable Validation validation,
    Collation collation,
    String comment,
    Map<String, String> properties)
    implements Relation {
  /** The two columns of a collection. */
  public static final String DOCUMENT = "doc";

  public static final String DOCUMENT_ID = "_id";

  public TableDefinition {
    columns = List.copyOf(columns);
    indexes = List.copyOf(indexes);
    foreignKeys = List.copyOf(foreignKeys);
    checks = List.copyOf(checks);
    properties = Map.copyOf(properties);
  }

  public IndexDefinition primaryKey() {
    return indexes.get(0);
  }

  /** The tree of its rows. */
  public TreeId tree() {
    return primaryKey().tree();
  }

  /** Whether it is one session's own, and not in the catalog. */
  public boolean isTemporary() {
    return id < 0;
  }

  public List<TreeId> trees() {
    return indexes.stream().map(IndexDefinition::tree).toList();
  }

  /** False if its rows are keyed by a hidden row id. */
  public boolean hasDeclaredPrimaryKey() {
    return !columns.get(primaryKey().parts().get(0).column()).isRowId();
  }

  /** The same version, on other trees. */
  public TableDefinition withIndexes(List<IndexDefinition> others) {
    return new TableDefinition(
        id,
        name,
        version,
        columns,
        others,
        foreignKeys,
        checks,
        validation,
        collation,
        comment,
        properties);
  }

  /** The next version, with these foreign keys. */
  public TableDefinition withForeignKeys(List<ForeignKeyDefinition> others) {
    return new TableDefinition(
        id,
        name,
        version + 1,
        columns,
        indexes,
        others,
        checks,
        validation,
        collation,
        comment,
        properties);
  }

  /** The place of the column with this name in any case, or -1. An exact match wins. */
  public int columnIndex(String column) {
    int found = -1;
    for (int i = columns.size() - 1; i >= 0; i--) {
      String actual = columns.get(i).name();
      if (actual.equals(column)) {
        return i;
      }
      found = actual.equalsIgnoreCase(column) ? i : found;
    }
    return found;
  }

  public Optional<IndexDefinition> index(String index) {
    return indexes.stream().filter(each -> each.name().equalsIgnoreCase(index)).findFirst();
  }

  /**
   * Whether it has a JSON {@code doc}, is keyed by {@code _id}, and generates all but the former.
   */
  public boolean isCollection() {
    int document = columnIndex(DOCUMENT);
    return document >= 0
        && columns.get(document).type().kind() == TypeKind.JSON
        && primaryKey().parts().equals(List.of(new IndexDefinition.Part(columnIndex(DOCUMENT_ID))))
        && IntStream.range(0, columns.size())
            .allMatch(i -> (columns.get(i).generated() == null) == (i == document));
  }
}
