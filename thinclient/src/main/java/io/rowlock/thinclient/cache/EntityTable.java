package io.rowlock.thinclient.cache;

import static java.util.Objects.requireNonNull;

import io.rowlock.protocol.thin.CacheConfiguration;
import io.rowlock.protocol.thin.CacheProperty;
import io.rowlock.protocol.thin.QueryEntity;
import io.rowlock.protocol.thin.Status;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.query.catalog.CheckDefinition;
import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.ddl.TableDraft;
import io.rowlock.query.layout.PlainLayout;
import io.rowlock.query.object.JavaType;
import io.rowlock.query.object.ObjectCalls;
import io.rowlock.sql.ast.Constraint;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.value.ColumnTypes;
import io.rowlock.sql.value.SqlType;
import io.rowlock.thinclient.reply.Refusal;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The table that a query entity makes of a plain cache. Each of its columns is a hidden virtual
 * column of the cache's own table, NULL in the entries of other types, and its indexes are ordinary
 * indexes on those.
 *
 * @param prefix starts the names of those columns
 */
public record EntityTable(ObjectName name, QueryEntity entity, String prefix, ZoneId zone) {
  /** Where a column's value comes from. */
  public enum Source {
    KEY,
    KEY_FIELD,
    VALUE,
    VALUE_FIELD
  }

  /**
   * One column.
   *
   * @param storedAs its name in the cache's table
   */
  public record Attribute(String name, String storedAs, Source source, QueryEntity.Field field) {
    public JavaType type() {
      return JavaType.named(field.javaType());
    }
  }

  public static final String KEY = "_KEY";
  public static final String VALUE = "_VAL";

  /** The configuration must be {@link #withNames complete}. */
  static List<EntityTable> allOf(CacheConfiguration configuration, ZoneId zone) {
    List<QueryEntity> entities = configuration.get(CacheProperty.QUERY_ENTITIES);
    List<ObjectName> names = namesIn(configuration);
    return IntStream.range(0, entities.size())
        .mapToObj(i -> new EntityTable(names.get(i), entities.get(i), "$" + i + "$", zone))
        .toList();
  }

  static List<ObjectName> namesIn(CacheConfiguration configuration) {
    String schema = Cache.schemaOf(configuration);
    return configuration.get(CacheProperty.QUERY_ENTITIES).stream()
        .map(entity -> new ObjectName(schema, requireNonNull(entity.table())))
        .toList();
  }

  /**
   * The entity with every name that SQL will use spelt out, which is how it is kept and reported.
   *
   * @param keepCase whether names count as quoted
   */
  static QueryEntity withNames(QueryEntity given, boolean keepCase) {
    UnaryOperator<String> spell = name -> keepCase ? name : name.toUpperCase(Locale.ROOT);
    String valueType = typeOf(given.valueType(), given.valueField(), given, "value");
    String table = spell.apply(given.table() != null ? given.table() : simpleName(valueType));
    Map<String, String> aliases = new LinkedHashMap<>();
    given
        .fields()
        .forEach(
            field ->
                aliases.put(
                    field.name(), field.name().substring(field.name().lastIndexOf('.') + 1)));
    given.aliases().forEach(alias -> aliases.put(alias.field(), alias.alias()));
    return new QueryEntity(
        typeOf(given.keyType(), given.keyField(), given, "key"),
        valueType,
        table,
        given.keyField(),
        given.valueField(),
        given.fields(),
        aliases.entrySet().stream()
            .map(alias -> new QueryEntity.Alias(alias.getKey(), spell.apply(alias.getValue())))
            .toList(),
        given.indexes().stream()
            .map(
                index ->
                    new QueryEntity.Index(
                        spell.apply(index.name() != null ? index.name() : inventName(table, index)),
                        index.kind(),
                        index.inlineSize(),
                        index.parts()))
            .toList());
  }

  /** A Java or .NET class's name without its package and its outer classes. */
  public static String simpleName(String typeName) {
    return typeName.replaceAll(".*[.$+]", "");
  }

  public String keyType() {
    return requireNonNull(entity.keyType());
  }

  public String valueType() {
    return requireNonNull(entity.valueType());
  }

  /** Holds for the rows of the cache's table that belong to this one. */
  public Expression membership() {
    return ObjectCalls.hasType(Expression.column(PlainLayout.VALUE), valueType());
  }

  /** {@code _KEY}, {@code _VAL}, and then the entity's fields. */
  public List<Attribute> attributes() {
    List<Attribute> all =
        new ArrayList<>(
            List.of(whole(KEY, Source.KEY, keyType()), whole(VALUE, Source.VALUE, valueType())));
    Map<String, String> aliases = new HashMap<>();
    entity.aliases().forEach(alias -> aliases.put(alias.field(), alias.alias()));
    for (QueryEntity.Field field : entity.fields()) {
      String column = requireNonNull(aliases.get(field.name()));
      if (field.name().equals(entity.keyField())) {
        all.add(new Attribute(column, prefix + KEY, Source.KEY, all.get(0).field));
      } else if (field.name().equals(entity.valueField())) {
        all.add(new Attribute(column, prefix + VALUE, Source.VALUE, all.get(1).field));
      } else {
        all.add(
            new Attribute(
                column,
                prefix + column,
                field.isKey() ? Source.KEY_FIELD : Source.VALUE_FIELD,
                field));
      }
    }
    return all;
  }

  /** The column with this name, or of the field with this name. */
  public Optional<Attribute> attribute(String wanted) {
    List<Attribute> all = attributes();
    for (int i = 0; i < entity.fields().size(); i++) {
      if (entity.fields().get(i).name().equals(wanted)) {
        return Optional.of(all.get(all.size() - entity.fields().size() + i));
      }
    }
    return all.stream().filter(attribute -> attribute.name.equalsIgnoreCase(wanted)).findFirst();
  }

  /** Adds its columns, constraints and indexes to the cache's table. */
  void define(TableDraft draft) {
    List<Attribute> stored =
        attributes().stream()
            .filter(attribute -> attribute.storedAs.equals(prefix + attribute.name))
            .toList();
    stored.forEach(attribute -> defineColumn(attribute, draft));
    List<Constraint.KeyPart> key =
        stored.stream()
            .filter(
                attribute ->
                    attribute.source == Source.KEY_FIELD
                        || (attribute.source == Source.KEY && attribute.type() != JavaType.OBJECT))
            .<Constraint.KeyPart>map(
                attribute -> new Constraint.KeyPart.OfColumn(attribute.storedAs, 0, false))
            .toList();
    if (!key.isEmpty()) {
      draft.addKey(new Constraint.Key(keyIndex(), Constraint.Key.Kind.INDEX, key));
    }
    for (QueryEntity.Index index : entity.indexes()) {
      if (index.kind() != QueryEntity.Index.SORTED || index.parts().isEmpty()) {
        throw invalid(
            "Index "
                + index.name()
                + " must be sorted and have fields: full-text and spatial indexes are not supported");
      }
      draft.addKey(
          new Constraint.Key(
              index.name(),
              Constraint.Key.Kind.INDEX,
              index.parts().stream().map(this::keyPart).toList()));
    }
  }

  /** The name of the index on its key's columns. */
  public String keyIndex() {
    return prefix + KEY;
  }

  private void defineColumn(Attribute attribute, TableDraft draft) {
    boolean ofKey = attribute.source == Source.KEY || attribute.source == Source.KEY_FIELD;
    boolean whole = attribute.source == Source.KEY || attribute.source == Source.VALUE;
    Expression value =
        ObjectCalls.get(
            Expression.column(ofKey ? PlainLayout.KEY : PlainLayout.VALUE),
            whole ? "" : attribute.field.name(),
            attribute.type(),
            zone);
    draft.addColumn(
        ColumnDefinition.of(attribute.storedAs, sqlTypeOf(attribute), true)
            .generatedAs(Expression.call("case", membership(), value), false)
            .asHidden());
    if (attribute.field.notNull()) {
      Expression missing =
          Expression.call(
              "and",
              membership(),
              Expression.call("is null", Expression.column(attribute.storedAs)));
      draft.addCheck(
          new CheckDefinition(
              name.name() + "." + attribute.name + " IS NOT NULL",
              Expression.call("not", missing),
              true));
    }
  }

  private Constraint.KeyPart keyPart(QueryEntity.Part part) {
    Attribute attribute =
        attribute(part.field())
            .orElseThrow(() -> invalid("An index names the unknown field " + part.field()));
    return new Constraint.KeyPart.OfColumn(attribute.storedAs, 0, part.descending());
  }

  private Attribute whole(String column, Source source, String type) {
    String standIn = source == Source.KEY ? entity.keyField() : entity.valueField();
    QueryEntity.Field declared =
        entity.fields().stream()
            .filter(field -> field.name().equals(standIn))
            .findFirst()
            .orElse(null);
    return new Attribute(
        column,
        prefix + column,
        source,
        new QueryEntity.Field(
            column,
            type,
            false,
            false,
            DataObject.NULL,
            declared == null ? QueryEntity.UNSET : declared.precision(),
            declared == null ? QueryEntity.UNSET : declared.scale()));
  }

  private static SqlType sqlTypeOf(Attribute attribute) {
    int precision = attribute.field.precision();
    int scale = attribute.field.scale();
    if (attribute.type() == JavaType.DECIMAL && (precision > 0 || scale >= 0)) {
      int digits =
          precision > 0 ? Math.min(precision, SqlType.MAX_PRECISION) : SqlType.MAX_PRECISION;
      // With a precision alone, the digits may lie on either side of the point.
      return scale >= 0
          ? ColumnTypes.decimal(attribute.name, digits, scale)
          : SqlType.decimal(digits + SqlType.MAX_SCALE, SqlType.MAX_SCALE);
    }
    if (precision > 0
        && (attribute.type() == JavaType.STRING || attribute.type() == JavaType.BYTES)) {
      return SqlType.string(precision, attribute.type().sqlType().collation());
    }
    return attribute.type().sqlType();
  }

  private static String typeOf(
      @Nullable String declared, @Nullable String standIn, QueryEntity entity, String what) {
    if (declared != null && !declared.isEmpty()) {
      return declared;
    }
    return entity.fields().stream()
        .filter(field -> field.name().equals(standIn))
        .map(QueryEntity.Field::javaType)
        .findFirst()
        .or(() -> what.equals("key") ? Optional.of(JavaType.OBJECT.className()) : Optional.empty())
        .orElseThrow(() -> invalid("A query entity needs a " + what + " type"));
  }

  private static String inventName(String table, QueryEntity.Index index) {
    String name =
        table
            + index.parts().stream()
                .map(
                    part ->
                        "_"
                            + part.field().replace('.', '_')
                            + (part.descending() ? "_desc" : "_asc"))
                .collect(Collectors.joining())
            + "_idx";
    return CacheDefinitions.shortened(name);
  }

  private static Refusal invalid(String message) {
    return new Refusal(Status.INVALID_CACHE_CONFIGURATION, message);
  }
}
