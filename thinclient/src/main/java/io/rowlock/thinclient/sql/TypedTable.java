package io.rowlock.thinclient.sql;

import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.layout.ColumnLayout;
import io.rowlock.query.layout.PlainLayout;
import io.rowlock.thinclient.cache.Cache;
import io.rowlock.thinclient.cache.EntityTable;
import io.rowlock.thinclient.reply.Refusal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The table of one value type of a cache, as the queries see it that return whole entries.
 *
 * @param indexes of the stored table, the one on the key first
 * @param columnOf the stored column behind a field's name, if there is such a field
 */
record TypedTable(
    ObjectName name,
    TableDefinition stored,
    List<IndexDefinition> indexes,
    Function<String, Optional<String>> columnOf) {
  /**
   * @param valueType its full or its simple name; null if the cache has only one
   */
  static TypedTable of(Cache cache, @Nullable String valueType) {
    TableDefinition stored = cache.definition();
    if (!(cache.layout() instanceof PlainLayout)) {
      if (cache.layout() instanceof ColumnLayout layout
          && !isNamed(valueType, layout.valueShape().className())
          && !stored.name().name().equalsIgnoreCase(valueType)) {
        throw noTable(cache, valueType);
      }
      return new TypedTable(
          stored.name(),
          stored,
          stored.indexes(),
          field -> Optional.of(field).filter(column -> stored.columnIndex(column) >= 0));
    }
    List<EntityTable> found =
        cache.entities().stream().filter(entity -> isNamed(valueType, entity.valueType())).toList();
    if (found.size() != 1) {
      throw noTable(cache, valueType);
    }
    EntityTable entity = found.get(0);
    List<IndexDefinition> indexes =
        new ArrayList<>(List.of(stored.index(entity.keyIndex()).orElse(stored.primaryKey())));
    stored.indexes().stream()
        .filter(
            index ->
                stored
                    .columns()
                    .get(index.parts().get(0).column())
                    .name()
                    .startsWith(entity.prefix()))
        .forEach(indexes::add);
    return new TypedTable(
        entity.name(),
        stored,
        indexes,
        field -> entity.attribute(field).map(EntityTable.Attribute::storedAs));
  }

  private static boolean isNamed(@Nullable String wanted, String typeName) {
    return wanted == null
        || wanted.equals(typeName)
        || wanted.equalsIgnoreCase(EntityTable.simpleName(typeName));
  }

  private static Refusal noTable(Cache cache, @Nullable String valueType) {
    return Refusal.failed(
        "Failed to find SQL table for type %s in cache %s", valueType, cache.name());
  }
}
