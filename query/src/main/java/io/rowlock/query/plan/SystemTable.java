package io.rowlock.query.plan;

import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.query.catalog.ObjectFilter;
import io.rowlock.sql.value.Value;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * A read-only table that is computed when it is read.
 *
 * @param schemaColumn the place of the column that names the schema which a row is about, or -1
 * @param nameColumn likewise for the table or view in that schema
 * @param rows computed as they are read, so that a long listing is never on the heap whole; each
 *     value conforms to its column's type
 */
public record SystemTable(
    List<ColumnDefinition> columns,
    int schemaColumn,
    int nameColumn,
    Function<ObjectFilter, Stream<Value[]>> rows) {
  public SystemTable(List<ColumnDefinition> columns, Supplier<Stream<Value[]>> rows) {
    this(columns, -1, -1, filter -> rows.get());
  }
}
