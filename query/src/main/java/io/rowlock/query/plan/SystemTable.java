package io.rowlock.query.plan;

import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.sql.value.Value;
import java.util.List;
import java.util.function.Supplier;

/**
 * A read-only table that is computed when it is read.
 *
 * @param rows called at most once an attempt; each value conforms to its column's type
 */
public record SystemTable(List<ColumnDefinition> columns, Supplier<List<Value[]>> rows) {}
