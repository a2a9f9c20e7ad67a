package io.rowlock.query.layout;

import io.rowlock.engine.store.Store;
import io.rowlock.protocol.thin.data.BinaryIds;
import io.rowlock.protocol.thin.data.ComplexObject;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.object.BinaryTypes;
import io.rowlock.query.object.JavaType;
import io.rowlock.query.object.ObjectError;
import io.rowlock.query.object.SqlValues;
import io.rowlock.query.table.Column;
import io.rowlock.query.table.QuietEnvironment;
import io.rowlock.query.table.Table;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import java.time.Instant;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * An SQL table. The key is the primary key, complex if that has several columns, and the value a
 * complex object with a field for each column.
 *
 * <p>A put takes an object of any type and replaces the whole row. A field that names no column is
 * refused, and a column that has no field gets its default. The key's columns come from the key,
 * and generated ones from their expressions, whatever the value says.
 */
public final class ColumnLayout implements Layout {
  private final Table table;
  private final ObjectShape keyShape;
  private final ObjectShape valueShape;
  private final BinaryTypes types;
  private final Supplier<SqlValues> conversions;
  private final Map<Integer, Integer> placesByFieldId = new HashMap<>();

  public ColumnLayout(Table table, BinaryTypes types, Supplier<SqlValues> conversions) {
    this.table = table;
    this.types = types;
    this.conversions = conversions;
    TableDefinition definition = table.definition();
    CacheTraits traits = new CacheTraits(definition.properties());
    List<Integer> keys =
        definition.primaryKey().parts().stream()
            .map(IndexDefinition.Part::column)
            .sorted()
            .toList();
    IntPredicate visible = place -> !definition.columns().get(place).hidden();
    // Ignite's clients expect the tables that they made to leave the key out of the value.
    int[] others =
        IntStream.range(0, table.width())
            .filter(visible)
            .filter(place -> traits.cacheName() == null || !keys.contains(place))
            .toArray();
    String invented = inventTypeName(definition);
    keyShape =
        ObjectShape.of(
            keys.size() > 1 || traits.wrapsKey()
                ? Objects.requireNonNullElse(traits.keyType(), invented + "_KEY")
                : null,
            keys.stream().mapToInt(Integer::intValue),
            definition);
    valueShape =
        ObjectShape.of(
            others.length != 1 || traits.wrapsValue()
                ? Objects.requireNonNullElse(traits.valueType(), invented)
                : null,
            IntStream.of(others),
            definition);
    IntStream.range(0, table.width())
        .filter(visible.or(keys::contains))
        .forEach(
            place ->
                placesByFieldId.put(
                    BinaryIds.ofName(definition.columns().get(place).name()), place));
  }

  public ObjectShape keyShape() {
    return keyShape;
  }

  public ObjectShape valueShape() {
    return valueShape;
  }

  /** A row key that stands for all that no row can have: its first part is NULL. */
  static byte[] noRow() {
    return new byte[1];
  }

  static byte[] boundedKey(byte[] rowKey) {
    return rowKey.length > Store.MAX_KEY_BYTES ? noRow() : rowKey;
  }

  @Override
  public byte[] rowKeyOf(DataObject key) {
    try {
      Value[] row = table.newRow();
      setKey(row, key, new QuietEnvironment(Instant.EPOCH, conversions.get().zone(), true));
      return table.primaryKey().keyOf(row);
    } catch (QueryException unfit) {
      return noRow(); // A put of this key says why.
    }
  }

  @Override
  public Value[] rowOf(DataObject key, Entry entry, Environment env) {
    env.charge(entry.value().size());
    Value[] row = table.newRow();
    BitSet given = setKey(row, key, env);
    byte[] rowKey = table.primaryKey().keyOf(row);
    fieldsOf(entry.value(), valueShape)
        .forEach(
            (place, field) -> {
              if (!given.get(place) && table.column(place).definition().generated() == null) {
                row[place] = convert(field, place, env);
                given.set(place);
              }
            });
    for (int place = given.nextClearBit(0);
        place < row.length;
        place = given.nextClearBit(place + 1)) {
      row[place] = table.column(place).defaultValue(row, env);
    }
    table.complete(row, 1, env);
    if (!Arrays.equals(table.primaryKey().keyOf(row), rowKey)) {
      throw ObjectError.OTHER_KEY.error(key);
    }
    return row;
  }

  @Override
  public DataObject keyOf(byte[] storedRow) {
    return keyShape.objectOf(table.decodeEssential(storedRow), conversions.get(), types);
  }

  @Override
  public Entry entryOf(byte[] storedRow) {
    return new Entry(
        valueShape.objectOf(table.decode(storedRow), conversions.get(), types), Entry.NEVER);
  }

  /** As rows, so the type of the object and the order of its fields do not count. */
  @Override
  public boolean matches(DataObject key, DataObject actual, DataObject expected) {
    Environment env = new QuietEnvironment(Instant.EPOCH, conversions.get().zone(), true);
    return actual.equals(expected)
        || actual.equals(
            entryOf(table.encode(rowOf(key, new Entry(expected, Entry.NEVER), env))).value());
  }

  /** Returns the columns that it set. A key is never rounded or read as another kind of value. */
  private BitSet setKey(Value[] row, DataObject key, Environment env) {
    Map<Integer, DataObject> fields = fieldsOf(key, keyShape);
    BitSet set = new BitSet();
    for (ObjectShape.Member member : keyShape.members()) {
      DataObject field = fields.getOrDefault(member.place(), DataObject.NULL);
      SqlType type = table.column(member.place()).definition().type();
      Constant given = conversions.get().toSql(field, type);
      row[member.place()] = convert(field, member.place(), env);
      TypeKind kind = given.type().kind();
      boolean exact =
          kind.isNumeric()
              ? type.kind().isNumeric()
                  && given.value().toDecimal().compareTo(row[member.place()].toDecimal()) == 0
              : kind.family() == type.kind().family();
      if (!exact || fields.size() != keyShape.members().size()) {
        throw ObjectError.UNFIT_KEY.error(key, table.definition().name());
      }
      set.set(member.place());
    }
    return set;
  }

  private Value convert(DataObject field, int place, Environment env) {
    Column column = table.column(place);
    Constant value = conversions.get().toSql(field, column.definition().type());
    return column.convert(value.value(), value.type(), 1, env);
  }

  /** By the places of their columns. */
  private Map<Integer, DataObject> fieldsOf(DataObject object, ObjectShape shape) {
    if (shape.typeName() == null) {
      return Map.of(shape.members().get(0).place(), object);
    }
    ComplexObject complex = object.asComplex();
    if (complex == null || complex.hasRawData()) {
      throw ObjectError.NOT_COMPLEX.error(table.definition().name(), object);
    }
    List<Integer> ids = types.fieldIdsOf(complex);
    Map<Integer, DataObject> fields = new HashMap<>();
    for (int i = 0; i < ids.size(); i++) {
      Integer place = placesByFieldId.get(ids.get(i));
      if (place == null || fields.put(place, complex.field(i).referent()) != null) {
        throw ObjectError.UNKNOWN_FIELD.error(
            table.definition().name(), types.fieldName(complex.typeId(), ids.get(i)));
      }
    }
    return fields;
  }

  /** A registered field never changes its type, so other columns must make another type. */
  private static String inventTypeName(TableDefinition table) {
    String columns =
        table.columns().stream()
            .filter(column -> !column.hidden())
            .map(column -> column.name() + " " + JavaType.of(column.type()).className())
            .collect(Collectors.joining(","));
    return "SQL_%s_%s_%08x"
        .formatted(table.name().schema(), table.name().name(), (table.name() + columns).hashCode());
  }
}
