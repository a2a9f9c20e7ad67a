package io.rowlock.query.system;

import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.query.plan.SystemTable;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How things of one kind are shown as a table: a function for each column. Immutable. */
final class Listing<T> {
  private static final int TEXT_LENGTH = 1024;
  private static final SqlType NAME = SqlType.varchar(TEXT_LENGTH, Collation.UTF8MB4_BIN);

  /** As in MySQL, so that it yields to the collation of any user's column that it meets. */
  private static final Collation WORD_ORDER = Collation.named("utf8mb3_general_ci");

  private static final SqlType WORDS = SqlType.varchar(TEXT_LENGTH, WORD_ORDER);

  private record Field<T>(String name, SqlType type, Function<T, Value> value) {}

  private final List<Field<T>> fields;

  Listing() {
    this(List.of());
  }

  private Listing(List<Field<T>> fields) {
    this.fields = fields;
  }

  /** A table that has these columns and, since Rowlock has no such things, no rows. */
  static SystemTable empty(String... columns) {
    return new SystemTable(
        Stream.of(columns).map(name -> ColumnDefinition.of(name, WORDS, true)).toList(),
        Stream::empty);
  }

  /** Text that compares with regard to case, as the names of schemas and tables do. */
  Listing<T> name(String column, Function<T, @Nullable String> value) {
    return with(column, NAME, item -> Value.of(value.apply(item)));
  }

  Listing<T> text(String column, Function<T, @Nullable String> value) {
    return with(column, WORDS, item -> Value.of(value.apply(item)));
  }

  Listing<T> longText(String column, Function<T, @Nullable String> value) {
    return with(
        column, SqlType.LONGTEXT.withCollation(WORD_ORDER), item -> Value.of(value.apply(item)));
  }

  /** Columns of MySQL's for what Rowlock does not keep. They are NULL. */
  Listing<T> unknown(String... columns) {
    Listing<T> listing = this;
    for (String column : columns) {
      listing = listing.text(column, item -> null);
    }
    return listing;
  }

  Listing<T> yesNo(String column, Predicate<T> value) {
    return text(column, item -> value.test(item) ? "YES" : "NO");
  }

  Listing<T> number(String column, Function<T, @Nullable Number> value) {
    return with(
        column,
        SqlType.BIGINT_UNSIGNED,
        item -> {
          Number number = value.apply(item);
          return number == null ? Value.NULL : Value.ofUnsigned(number.longValue());
        });
  }

  /** Some of the columns. Each is given by its name, or as {@code label=name}. */
  Listing<T> pick(String... columns) {
    return new Listing<>(
        Stream.of(columns)
            .map(
                column -> {
                  int split = column.lastIndexOf('=');
                  Field<T> field =
                      fields.stream()
                          .filter(each -> each.name.equalsIgnoreCase(column.substring(split + 1)))
                          .findFirst()
                          .orElseThrow();
                  return new Field<>(
                      split < 0 ? column : column.substring(0, split), field.type, field.value);
                })
            .toList());
  }

  SystemTable of(Supplier<Stream<T>> items) {
    return new SystemTable(
        fields.stream().map(field -> ColumnDefinition.of(field.name, field.type, true)).toList(),
        () ->
            items
                .get()
                .map(
                    item ->
                        fields.stream()
                            .map(field -> field.value.apply(item))
                            .toArray(Value[]::new)));
  }

  private Listing<T> with(String column, SqlType type, Function<T, Value> value) {
    return new Listing<>(
        Stream.concat(fields.stream(), Stream.of(new Field<>(column, type, value))).toList());
  }
}
