package io.rowlock.thinclient.sql;

import io.rowlock.protocol.thin.ExpiryPolicy;
import io.rowlock.query.catalog.CatalogError;
import io.rowlock.query.layout.Entry;
import io.rowlock.query.layout.PlainLayout;
import io.rowlock.query.object.JavaType;
import io.rowlock.query.object.ObjectCalls;
import io.rowlock.query.object.ObjectError;
import io.rowlock.query.object.SqlValues;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Name;
import io.rowlock.sql.error.GeneralError;
import io.rowlock.sql.expr.Constant;
import io.rowlock.thinclient.cache.EntityTable;
import io.rowlock.thinclient.cache.EntityTable.Attribute;
import io.rowlock.thinclient.cache.EntityTable.Source;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Builds the key and the value of an entry from what is assigned to a query entity's columns. */
record EntityMapping(EntityTable table, ExpiryPolicy expiry, long nowMillis)
    implements ColumnMapping {
  @Override
  public List<String> visibleColumns() {
    List<String> all = table.attributes().stream().map(Attribute::name).toList();
    return table.entity().fields().isEmpty()
        ? all
        : all.subList(all.size() - table.entity().fields().size(), all.size());
  }

  @Override
  public Map<String, Expression> insert(Map<String, Expression> given) {
    Map<Attribute, Expression> values = resolve(given);
    Map<String, Expression> row = new LinkedHashMap<>();
    row.put(PlainLayout.KEY, newObject(values, Source.KEY, Source.KEY_FIELD, table.keyType()));
    row.put(
        PlainLayout.VALUE, newObject(values, Source.VALUE, Source.VALUE_FIELD, table.valueType()));
    addDeadline(row, expiry.createMillis());
    return row;
  }

  @Override
  public Map<String, Expression> update(Map<String, Expression> given, Name alias) {
    Map<Attribute, Expression> values = resolve(given);
    values.keySet().stream()
        .filter(EntityMapping::isOfKey)
        .findFirst()
        .ifPresent(
            key -> {
              throw GeneralError.NOT_SUPPORTED.error(
                  "updating " + key.name() + ", which is part of an entry's key");
            });
    Expression whole =
        wholeObject(values, Source.VALUE)
            // An object of another type would take the row out of the table.
            .map(object -> ObjectCalls.ofType(object, table.valueType()))
            .orElse(new Expression.Column(null, alias, PlainLayout.VALUE));
    Map<String, Expression> row = new LinkedHashMap<>();
    row.put(
        PlainLayout.VALUE,
        withFields(whole, table.valueType(), settings(values, Source.VALUE_FIELD, false)));
    addDeadline(row, expiry.updateMillis());
    return row;
  }

  @Override
  public List<String> mergeKey(List<String> named) {
    if (!named.stream().map(this::attribute).allMatch(EntityMapping::isOfKey)) {
      throw GeneralError.NOT_SUPPORTED.error("MERGE with a KEY that is not the entry's key");
    }
    return List.of();
  }

  /** The earliest deadline that its statements give. */
  long earliestDeadline() {
    return Math.min(
        ExpiryPolicy.deadlineAfter(expiry.createMillis(), nowMillis, Entry.NEVER),
        ExpiryPolicy.deadlineAfter(expiry.updateMillis(), nowMillis, Entry.NEVER));
  }

  private Expression newObject(
      Map<Attribute, Expression> values, Source whole, Source part, String typeName) {
    Optional<Expression> given = wholeObject(values, whole);
    List<ObjectCalls.Setting> fields = settings(values, part, given.isEmpty());
    if (given.isPresent()) {
      return withFields(given.get(), typeName, fields);
    }
    if (JavaType.named(typeName) != JavaType.OBJECT || (whole == Source.KEY && fields.isEmpty())) {
      throw ObjectError.NULL_ENTRY.error();
    }
    return ObjectCalls.set(ObjectCalls.NULL, typeName, fields, table.zone());
  }

  private Optional<Expression> wholeObject(Map<Attribute, Expression> values, Source whole) {
    return values.entrySet().stream()
        .filter(value -> value.getKey().source() == whole)
        .findFirst()
        .map(
            value ->
                ObjectCalls.encode(
                    orDefault(value.getKey(), value.getValue()),
                    value.getKey().type(),
                    table.zone()));
  }

  private Expression withFields(
      Expression object, String typeName, List<ObjectCalls.Setting> fields) {
    return fields.isEmpty() ? object : ObjectCalls.set(object, typeName, fields, table.zone());
  }

  /**
   * In the entity's order, which makes a key the same bytes as the class that declares them so.
   *
   * @param all whether the fields that are not assigned get their defaults
   */
  private List<ObjectCalls.Setting> settings(
      Map<Attribute, Expression> values, Source part, boolean all) {
    List<ObjectCalls.Setting> settings = new ArrayList<>();
    for (Attribute attribute : table.attributes()) {
      Expression value = values.get(attribute);
      boolean nested = attribute.field().name().contains(".");
      if (attribute.source() == part && nested && value != null) {
        throw GeneralError.NOT_SUPPORTED.error(
            "assigning " + attribute.name() + ", which is a field of a nested object");
      }
      if (attribute.source() == part && !nested && (all || value != null)) {
        settings.add(
            new ObjectCalls.Setting(
                attribute.field().name(), attribute.type(), orDefault(attribute, value)));
      }
    }
    return settings;
  }

  private Expression orDefault(Attribute attribute, @Nullable Expression value) {
    if (value != null && !(value instanceof Expression.Default)) {
      return value;
    }
    Constant standard = new SqlValues(table.zone()).toSql(attribute.field().defaultValue());
    return new Expression.Literal(standard.value(), standard.type());
  }

  private void addDeadline(Map<String, Expression> row, long durationMillis) {
    if (durationMillis != ExpiryPolicy.UNCHANGED) {
      long deadline = ExpiryPolicy.deadlineAfter(durationMillis, nowMillis, Entry.NEVER);
      row.put(
          PlainLayout.DEADLINE,
          deadline == Entry.NEVER ? ObjectCalls.NULL : ObjectCalls.number(deadline));
    }
  }

  private Map<Attribute, Expression> resolve(Map<String, Expression> given) {
    Map<Attribute, Expression> values = new LinkedHashMap<>();
    given.forEach((name, value) -> values.put(attribute(name), value));
    return values;
  }

  private Attribute attribute(String name) {
    return table.attributes().stream()
        .filter(attribute -> attribute.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(() -> CatalogError.UNKNOWN_COLUMN.error(name, "field list"));
  }

  private static boolean isOfKey(Attribute attribute) {
    return attribute.source() == Source.KEY || attribute.source() == Source.KEY_FIELD;
  }
}
