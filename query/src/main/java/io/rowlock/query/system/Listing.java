package io.rowlock.query.system;

import static java.util.Objects.requireNonNull;

import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.query.catalog.ObjectFilter;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.plan.SystemTable;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How things of one kind are shown as a table: a function for each column. Immutable.
 *
 * <p>A listing of a system table starts with the declared columns, all NULL, and is given functions
 * for those that Rowlock knows. Any other listing gains a column with each function.
 */
final class Listing<T> {
  private static final SqlType WORDS = SqlType.varchar(1024, SystemColumns.WORD_ORDER);

  private record Field<T>(ColumnDefinition column, Function<T, Value> value) {}

  private final List<Field<T>> fields;
  private final boolean declared;

  Listing() {
    this(List.of(), false);
  }

  private Listing(List<Field<T>> fields, boolean declared) {
    this.fields = fields;
    this.declared = declared;
  }

  static <T> Listing<T> of(ObjectName table) {
    return new Listing<>(
        requireNonNull(SystemColumns.TABLES.get(table), table.name()).stream()
            .map(column -> new Field<T>(column, item -> Value.NULL))
            .toList(),
        true);
  }

  static <T> Listing<T> information(String table) {
    return of(new ObjectName("information_schema", table));
  }

  static <T> Listing<T> performance(String table) {
    return of(new ObjectName("performance_schema", table));
  }

  /** A table that has these columns and, since Rowlock has no such things, no rows. */
  static SystemTable empty(String... columns) {
    return new SystemTable(
        Stream.of(columns).map(name -> ColumnDefinition.of(name, WORDS, true)).toList(),
        Stream::empty);
  }

  /** Text that compares with regard to case, as the names of schemas and tables do. */
  Listing<T> name(String column, Function<T, @Nullable String> value) {
    return with(
        column, WORDS.withCollation(SystemColumns.NAME_ORDER), item -> Value.of(value.apply(item)));
  }

  Listing<T> text(String column, Function<T, @Nullable String> value) {
    return with(column, WORDS, item -> Value.of(value.apply(item)));
  }

  /** Text that may hold any character, such as a user's statement. */
  Listing<T> longText(String column, Function<T, @Nullable String> value) {
    return with(column, SqlType.LONGTEXT, item -> Value.of(value.apply(item)));
  }

  Listing<T> constant(String column, String text) {
    return text(column, item -> text);
  }

  Listing<T> yesNo(String column, Predicate<T> value) {
    return text(column, item -> value.test(item) ? "YES" : "NO");
  }

  Listing<T> number(String column, Function<T, @Nullable Number> value) {
    boolean unsigned = !declared || fields.get(placeOf(column)).column.type().unsigned();
    return with(
        column,
        SqlType.BIGINT_UNSIGNED,
        item -> {
          Number number = value.apply(item);
          if (number == null) {
            return Value.NULL;
          }
          return unsigned ? Value.ofUnsigned(number.longValue()) : Value.of(number.longValue());
        });
  }

  /** The three columns that name an object, which start with the prefix. */
  Listing<T> object(String prefix, Function<T, ObjectName> name) {
    return constant(prefix + "_CATALOG", "def")
        .text(prefix + "_SCHEMA", item -> name.apply(item).schema())
        .text(prefix + "_NAME", item -> name.apply(item).name());
  }

  /** Some of the columns. Each is given by its name, or as {@code label=name}. */
  Listing<T> pick(String... columns) {
    List<Field<T>> picked = new ArrayList<>();
    for (String column : columns) {
      int split = column.lastIndexOf('=');
      Field<T> field = fields.get(placeOf(column.substring(split + 1)));
      String label = split < 0 ? column : column.substring(0, split);
      picked.add(
          new Field<>(
              ColumnDefinition.of(label, field.column.type(), field.column.nullable()),
              field.value));
    }
    return new Listing<>(picked, false);
  }

  SystemTable of(Supplier<Stream<T>> items) {
    return about(null, null, filter -> items.get());
  }

  /** A table whose rows are each about the schema, and the table in it, that these columns name. */
  SystemTable about(
      @Nullable String schemaColumn,
      @Nullable String nameColumn,
      Function<ObjectFilter, Stream<T>> items) {
    return new SystemTable(
        fields.stream().map(Field::column).toList(),
        schemaColumn == null ? -1 : placeOf(schemaColumn),
        nameColumn == null ? -1 : placeOf(nameColumn),
        filter -> items.apply(filter).map(this::rowOf));
  }

  SystemTable aboutTables(Function<ObjectFilter, Stream<T>> items) {
    return about("TABLE_SCHEMA", "TABLE_NAME", items);
  }

  private Value[] rowOf(T item) {
    Value[] row = new Value[fields.size()];
    Arrays.setAll(row, i -> fields.get(i).value.apply(item));
    return row;
  }

  private int placeOf(String column) {
    return IntStream.range(0, fields.size())
        .filter(i -> fields.get(i).column.name().equalsIgnoreCase(column))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("No column " + column));
  }

  private Listing<T> with(String column, SqlType typeOfNew, Function<T, Value> value) {
    List<Field<T>> changed = new ArrayList<>(fields);
    if (declared) {
      int place = placeOf(column);
      changed.set(place, new Field<>(fields.get(place).column, value));
    } else {
      changed.add(new Field<>(ColumnDefinition.of(column, typeOfNew, true), value));
    }
    return new Listing<>(changed, declared);
  }
}
