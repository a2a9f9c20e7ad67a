package io.rowlock.thinclient.cache;

import io.rowlock.engine.row.StoredRow;
import io.rowlock.protocol.thin.CacheConfiguration;
import io.rowlock.protocol.thin.CacheHeader;
import io.rowlock.protocol.thin.CacheProperty;
import io.rowlock.protocol.thin.ExpiryPolicy;
import io.rowlock.protocol.thin.QueryEntity;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.layout.ColumnLayout;
import io.rowlock.query.layout.Entry;
import io.rowlock.query.layout.EntryKey;
import io.rowlock.query.layout.Layout;
import io.rowlock.query.layout.ObjectShape;
import io.rowlock.query.layout.PlainLayout;
import io.rowlock.query.object.JavaType;
import io.rowlock.query.table.Table;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.thinclient.reply.Refusal;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A cache as one version of the catalog has it. Immutable.
 *
 * @param entities empty unless it is a plain cache with query entities
 * @param transactional whether transactions may use it. All its operations are atomic either way
 * @param expiry its own policy
 */
public record Cache(
    String name,
    Table table,
    Layout layout,
    CacheConfiguration configuration,
    List<EntityTable> entities,
    boolean transactional,
    ExpiryPolicy expiry) {
  public TableDefinition definition() {
    return table.definition();
  }

  public EntryKey keyOf(DataObject key) {
    return new EntryKey(key, layout.rowKeyOf(key));
  }

  /** The value in a row, unless there is none or it has expired. */
  public @Nullable DataObject valueIn(@Nullable StoredRow row, long nowMillis) {
    if (row == null) {
      return null;
    }
    Entry entry = layout.entryOf(row.value());
    return entry.isLiveAt(nowMillis) ? entry.value() : null;
  }

  /** The policy of a request. */
  public ExpiryPolicy expiryFor(CacheHeader header) {
    ExpiryPolicy own = header.expiry();
    if (own != null && own.setsDeadlines() && !(layout instanceof PlainLayout)) {
      throw Refusal.failed(
          "The entries of %s cannot expire: it is a collection or an SQL table", name);
    }
    return own != null ? own : expiry;
  }

  /** The schema of SQL that is sent through it. */
  public String schema() {
    return layout instanceof PlainLayout ? schemaOf(configuration) : definition().name().schema();
  }

  /** Its SQL schema, in upper case unless that is in double quotes, or else its name. */
  static String schemaOf(CacheConfiguration configuration) {
    return configuration
        .get(CacheProperty.SQL_SCHEMA)
        .map(
            schema ->
                isQuoted(schema) || !configuration.get(CacheProperty.SQL_ESCAPE_ALL)
                    ? spellSchema(schema)
                    : schema)
        .orElseGet(() -> configuration.get(CacheProperty.NAME).orElseThrow());
  }

  /** A schema's name as a client gives it outside SQL text, by the rules of that text. */
  public static String spellSchema(String given) {
    return isQuoted(given)
        ? given.substring(1, given.length() - 1)
        : given.toUpperCase(Locale.ROOT);
  }

  /** Its configuration, with a query entity that describes an SQL table. */
  public CacheConfiguration reportedConfiguration() {
    if (!(layout instanceof ColumnLayout columns)) {
      return configuration;
    }
    TableDefinition definition = definition();
    ObjectShape key = columns.keyShape();
    ObjectShape value = columns.valueShape();
    List<QueryEntity.Field> fields =
        definition.columns().stream()
            .filter(column -> !column.hidden())
            .map(column -> describe(column, key))
            .toList();
    List<QueryEntity.Index> indexes =
        table.secondaryIndexes().stream().map(index -> describe(index.definition())).toList();
    QueryEntity entity =
        new QueryEntity(
            key.className(),
            value.className(),
            definition.name().name(),
            standIn(key),
            standIn(value),
            fields,
            fields.stream()
                .map(field -> new QueryEntity.Alias(field.name(), field.name()))
                .toList(),
            indexes);
    return configuration
        .with(CacheProperty.QUERY_ENTITIES, List.of(entity))
        .with(CacheProperty.SQL_SCHEMA, Optional.of('"' + schema() + '"'));
  }

  private static QueryEntity.Field describe(ColumnDefinition column, ObjectShape key) {
    SqlType type = column.type();
    boolean isKey =
        key.typeName() != null
            && key.members().stream().anyMatch(member -> member.name().equals(column.name()));
    return new QueryEntity.Field(
        column.name(),
        JavaType.of(type).className(),
        isKey,
        !column.nullable(),
        DataObject.NULL,
        type.length() > 0 ? type.length() : QueryEntity.UNSET,
        type.kind() == TypeKind.DECIMAL ? type.scale() : QueryEntity.UNSET);
  }

  private QueryEntity.Index describe(IndexDefinition index) {
    return new QueryEntity.Index(
        index.name(),
        QueryEntity.Index.SORTED,
        QueryEntity.UNSET,
        index.parts().stream()
            .map(
                part ->
                    new QueryEntity.Part(
                        definition().columns().get(part.column()).name(), part.descending()))
            .toList());
  }

  private static @Nullable String standIn(ObjectShape shape) {
    return shape.typeName() == null ? shape.members().get(0).name() : null;
  }

  private static boolean isQuoted(String name) {
    return name.length() > 1 && name.startsWith("\"") && name.endsWith("\"");
  }
}
