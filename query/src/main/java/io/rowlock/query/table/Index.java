package io.rowlock.query.table;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.row.TreeId;
import io.rowlock.engine.store.Store;
import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.sql.codec.KeyReader;
import io.rowlock.sql.codec.KeyWriter;
import io.rowlock.sql.convert.Coercions;
import io.rowlock.sql.convert.ValueAssignment;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.json.JsonArray;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Temporals;
import io.rowlock.sql.value.Value;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The keys of a primary key or secondary index.
 *
 * <p>The primary key's tree maps the key's parts to the row. An entry of a secondary index maps its
 * parts, followed by the primary key, to the primary key. A unique index leaves the primary key out
 * of the entry's key unless a part is NULL, so equal values collide, and are locked like a row.
 */
public final class Index {
  /** How many entries one row may have in an index on an array. */
  static final int MAX_ARRAY_ELEMENTS = 10_000;

  /**
   * One entry of a row.
   *
   * @param exclusive whether no other row may have the same key
   */
  public record Entry(byte[] key, boolean exclusive) {}

  private final IndexDefinition definition;
  private final ObjectName table;
  private final List<IndexDefinition.Part> parts;
  private final List<SqlType> types;
  private final int arrayPart;
  private final boolean outOfDate;

  /** Null if this is it. */
  private final @Nullable Index primaryKey;

  private final List<IndexDefinition.Part> keyParts;

  Index(IndexDefinition definition, TableDefinition table) {
    this.primaryKey = definition.isPrimary() ? null : new Index(table.primaryKey(), table);
    this.keyParts =
        primaryKey == null || definition.unique()
            ? definition.parts()
            : Stream.concat(definition.parts().stream(), primaryKey.parts.stream()).toList();
    this.definition = definition;
    this.table = table.name();
    this.parts = definition.parts();
    this.types = parts.stream().map(part -> part.typeIn(table.columns())).toList();
    this.arrayPart =
        IntStream.range(0, parts.size())
            .filter(i -> parts.get(i).elementType() != null)
            .findFirst()
            .orElse(-1);
    this.outOfDate = !definition.isUsable(table.columns());
  }

  public IndexDefinition definition() {
    return definition;
  }

  public TreeId tree() {
    return definition.tree();
  }

  /**
   * The parts that every key has: its own, and unless it is unique those of the primary key. The
   * methods that take a part's number count among these.
   */
  public List<IndexDefinition.Part> keyParts() {
    return keyParts;
  }

  public SqlType type(int part) {
    return part < types.size()
        ? types.get(part)
        : requireNonNull(primaryKey).type(part - types.size());
  }

  /** How many of its own first parts a {@link KeyReader} can get past. */
  public int skippableParts() {
    return (int) types.stream().takeWhile(KeyReader::canSkip).count();
  }

  /** How many bytes of a key its first parts take, which must be {@link #skippableParts}. */
  public int lengthOfParts(byte[] key, int count) {
    KeyReader in = new KeyReader(key);
    for (int part = 0; part < count; part++) {
      in.skip(types.get(part), parts.get(part).descending());
    }
    return in.position();
  }

  /** The columns whose values its own parts give back. */
  public BitSet readableColumns() {
    BitSet columns = new BitSet();
    for (int part = skippableParts() - 1; part >= 0 && arrayPart < 0; part--) {
      if (KeyReader.canRead(types.get(part)) && parts.get(part).prefixLength() == 0) {
        columns.set(parts.get(part).column());
      }
    }
    return columns;
  }

  /**
   * Puts the columns of a key's first parts at {@code into[offset + column]}.
   *
   * @param wanted for each of those parts. A wanted one must be among the {@link #readableColumns}
   */
  void read(byte[] key, boolean[] wanted, Value[] into, int offset) {
    KeyReader in = new KeyReader(key);
    for (int part = 0; part < wanted.length; part++) {
      IndexDefinition.Part definedAs = parts.get(part);
      SqlType type = types.get(part);
      if (!wanted[part]) {
        in.skip(type, definedAs.descending());
      } else if (type.kind().isTemporal() && !definition.ranksDates()) {
        Value position = in.read(SqlType.BIGINT, definedAs.descending());
        into[offset + definedAs.column()] =
            position.isNull() ? position : Temporals.at(position.toLong(), type);
      } else {
        into[offset + definedAs.column()] = in.read(type, definedAs.descending());
      }
    }
  }

  /** Appends a value as the given part of a key. */
  public void append(KeyWriter key, int part, Value value) {
    if (part >= parts.size()) {
      requireNonNull(primaryKey).append(key, part - parts.size(), value);
      return;
    }
    requireUpToDate();
    IndexDefinition.Part definedAs = parts.get(part);
    if (value instanceof Value.Temporal && !definition.ranksDates()) {
      key.append(Value.of(Temporals.position(value)), SqlType.BIGINT, definedAs.descending());
    } else {
      key.append(cut(value, definedAs.prefixLength()), types.get(part), definedAs.descending());
    }
  }

  /**
   * What a part's keys start with if its values match a LIKE pattern that starts with the prefix.
   */
  public byte[] startOf(int part, Value prefix) {
    if (part >= parts.size()) {
      return requireNonNull(primaryKey).startOf(part - parts.size(), prefix);
    }
    requireUpToDate();
    IndexDefinition.Part definedAs = parts.get(part);
    return new KeyWriter()
        .appendStart(cut(prefix, definedAs.prefixLength()), types.get(part), definedAs.descending())
        .toBytes();
  }

  private void requireUpToDate() {
    if (outOfDate) {
      throw TableError.INDEX_OUT_OF_DATE.error(definition.name(), table);
    }
  }

  /** Whether the value's key would be in its right place among the others. */
  public boolean canOrder(Value value) {
    return !(value instanceof Value.IrregularDate date)
        || date.fields().isZero()
        || definition.ranksDates();
  }

  /** The same for any of the {@link #keyParts}. */
  public boolean canOrder(int part, Value value) {
    return (part < parts.size() ? this : requireNonNull(primaryKey)).canOrder(value);
  }

  /** What the keys start with whose first parts have these values. */
  public byte[] prefix(List<Value> values) {
    KeyWriter key = new KeyWriter();
    for (int part = 0; part < values.size(); part++) {
      append(key, part, values.get(part));
    }
    return key.toBytes();
  }

  /** The key of the row in a primary key. */
  public byte[] keyOf(Value[] row) {
    return entry(row, 0, Value.NULL, null).key;
  }

  /** The entries of a row, whose columns start at the offset, in a secondary index. */
  public List<Entry> entriesOf(Value[] row, int offset, byte[] primaryKey) {
    if (arrayPart < 0) {
      return List.of(entry(row, offset, Value.NULL, primaryKey));
    }
    List<JsonValue> elements =
        row[offset + parts.get(arrayPart).column()] instanceof Value.Json json
            ? JsonArray.wrap(json.tree()).elements()
            : List.of();
    if (elements.size() > MAX_ARRAY_ELEMENTS) {
      throw TableError.TOO_MANY_ARRAY_ELEMENTS.error(
          definition.name(), elements.size() - MAX_ARRAY_ELEMENTS);
    }
    Map<byte[], Entry> distinct = new TreeMap<>(Arrays::compareUnsigned);
    for (JsonValue element : elements) {
      Entry entry = entry(row, offset, elementValue(element), primaryKey);
      distinct.put(entry.key, entry);
    }
    return List.copyOf(distinct.values());
  }

  /** An array's element as this index stores it. Fails if the index can hold no such element. */
  public Value elementValue(JsonValue element) {
    if (element instanceof JsonValue.Text text) {
      return convertElement(Value.of(text.value()));
    }
    if (element instanceof JsonValue.Numeric number) {
      return convertElement(Value.of(number.decimal().stripTrailingZeros()));
    }
    throw TableError.BAD_ARRAY_ELEMENT.error(definition.name());
  }

  /** Error 1062 for a row whose key is taken. */
  public QueryException duplicate(Value[] row) {
    String values =
        parts.stream()
            .map(part -> Coercions.quoted(cut(row[part.column()], part.prefixLength())))
            .collect(Collectors.joining("-"));
    return TableError.DUPLICATE_KEY.error(values, table.name() + "." + definition.name());
  }

  boolean differs(Value[] before, Value[] after) {
    for (IndexDefinition.Part part : parts) {
      if (!before[part.column()].equals(after[part.column()])) {
        return true;
      }
    }
    return false;
  }

  private Value convertElement(Value value) {
    try {
      return new ValueAssignment(definition.name(), types.get(arrayPart))
          .convert(value, SqlType.of(value), 1, QuietEnvironment.STRICT);
    } catch (QueryException unfit) {
      throw TableError.BAD_ARRAY_ELEMENT.error(definition.name());
    }
  }

  private Entry entry(Value[] row, int offset, Value element, byte @Nullable [] primaryKey) {
    KeyWriter key = new KeyWriter();
    boolean exclusive = definition.unique();
    for (int part = 0; part < parts.size(); part++) {
      Value value = part == arrayPart ? element : row[offset + parts.get(part).column()];
      exclusive &= !value.isNull();
      if (!canOrder(value)) {
        throw TableError.INDEX_LACKS_ROOM.error(definition.name(), table, value.text());
      }
      append(key, part, value);
    }
    if (!exclusive && primaryKey != null) {
      key.appendKey(primaryKey);
    }
    if (key.length() > Store.MAX_KEY_BYTES) {
      throw TableError.KEY_TOO_LONG.error(Store.MAX_KEY_BYTES);
    }
    return new Entry(key.toBytes(), exclusive);
  }

  private static Value cut(Value value, int prefixLength) {
    if (prefixLength == 0) {
      return value;
    }
    if (value instanceof Value.Bytes bytes && bytes.bytes().length > prefixLength) {
      return Value.of(Arrays.copyOf(bytes.bytes(), prefixLength));
    }
    if (value instanceof Value.Text text
        && text.text().codePointCount(0, text.text().length()) > prefixLength) {
      return Value.of(text.text().substring(0, text.text().offsetByCodePoints(0, prefixLength)));
    }
    return value;
  }
}
