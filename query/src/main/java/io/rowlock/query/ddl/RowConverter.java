package io.rowlock.query.ddl;

import io.rowlock.engine.tx.Attempt;
import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.query.table.Column;
import io.rowlock.query.table.Counter;
import io.rowlock.query.table.QuietEnvironment;
import io.rowlock.query.table.Series;
import io.rowlock.query.table.Table;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.SqlMode;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.util.function.IntFunction;

/** Makes the rows of a table that is being built from those of its old self, or of a query. */
final class RowConverter {
  private final Attempt attempt;
  private final Table table;
  private final int[] origins;
  private final Environment env;
  private final Environment lenient;
  private long rowNumber;
  private boolean alters;

  /**
   * @param origins for each column its place in the source's rows, or {@link DraftColumn#NEW}
   */
  RowConverter(Attempt attempt, Table table, int[] origins, Environment env) {
    this.attempt = attempt;
    this.table = table;
    this.origins = origins;
    this.env = env;
    this.lenient = new QuietEnvironment(env.now(), env.zone(), false);
  }

  /** Makes it fail as ALTER TABLE does, not as INSERT does. */
  RowConverter forAlteration() {
    alters = true;
    return this;
  }

  long rowCount() {
    return rowNumber;
  }

  Value[] convert(Value[] source, IntFunction<SqlType> sourceTypes) {
    rowNumber++;
    Value[] row = table.newRow();
    for (int i = 0; i < row.length; i++) {
      Column column = table.column(i);
      if (column.definition().generated() == null && origins[i] != DraftColumn.NEW) {
        SqlType from = sourceTypes.apply(origins[i]);
        row[i] =
            from.equals(column.definition().type())
                ? source[origins[i]]
                : column.convert(source[origins[i]], from, rowNumber, env);
      }
    }
    for (int i = 0; i < row.length; i++) {
      Column column = table.column(i);
      if (alters) {
        requireValue(column.definition(), origins[i] == DraftColumn.NEW, row[i]);
      }
      if (origins[i] == DraftColumn.NEW) {
        // A new NOT NULL column with no default starts with its type's zero.
        row[i] =
            column.defaultValue(row, column.definition().defaultValue() == null ? lenient : env);
      }
      if (column.definition().autoIncrement()) {
        number(row, i);
      }
    }
    table.complete(row, rowNumber, env);
    if (table.hasOtherId(row) && table.hasOnlyTextIds()) {
      table.counter(Counter.Kind.OTHER_IDS).use(attempt, 1);
    }
    return row;
  }

  private void requireValue(ColumnDefinition column, boolean isNew, Value value) {
    if (!value.isNull()
        || column.nullable()
        || column.autoIncrement()
        || column.generated() != null) {
      return;
    }
    if (!isNew) {
      throw DefinitionError.NULL_IN_OLD_ROW.error(column.name());
    }
    if (column.defaultValue() == null
        && column.type().kind().hasDate()
        && env.has(SqlMode.NO_ZERO_DATE)) {
      throw DefinitionError.NO_ZERO_DATE.error(column.name(), rowNumber);
    }
  }

  private void number(Value[] row, int column) {
    Counter counter = table.counterOf(column);
    if (row[column].isNull()) {
      row[column] =
          table
              .column(column)
              .convert(
                  Value.ofUnsigned(counter.take(Series.ALL, 1).first()),
                  SqlType.BIGINT_UNSIGNED,
                  rowNumber,
                  env);
    }
    if (row[column].toDouble() > 0) {
      counter.use(attempt, row[column].toLong());
    }
  }
}
