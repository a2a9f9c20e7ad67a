package io.rowlock.query.plan;

import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.sql.value.Value;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * A read-only table that is computed when it is read.
 *
 * @param rows computed as they are read, so that a long listing is never on the heap whole; each
 *     value conforms to its column's type
 */
public record SystemTable(List<ColumnDefinition> columns, Supplier<Stream<Value[]>> rows) {}
