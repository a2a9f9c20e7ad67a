package io.rowlock.query.modify;

import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.query.table.Column;
import io.rowlock.query.table.QuietEnvironment;
import io.rowlock.query.table.Row;
import io.rowlock.query.table.TableError;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Makes the rows that a statement inserts, from the values given for some columns. */
final class RowBuilder {
  private final Target target;
  private final List<Integer> columns;

  private final boolean zeroGenerates;

  /** That which offered {@link #pendingGenerated}. */
  private AutoValues.@Nullable Supply pendingSupply;

  private long pendingGenerated;
  private long pendingId;
  private long generatedId;
  private long lastId;

  /**
   * @param zeroGenerates whether 0, like NULL, asks for an AUTO_INCREMENT value
   */
  RowBuilder(Target target, List<Integer> columns, boolean zeroGenerates) {
    this.target = target;
    this.columns = columns;

    this.zeroGenerates = zeroGenerates;
  }

  /**
   * A row that has yet to be completed.
   *
   * @param given an expression for each of the columns, empty for DEFAULT; or none at all
   */
  Value[] build(AutoValues autoValues, List<Optional<Expr>> given, long rowNumber, long rowsLeft) {
    Value[] values = target.table.newRow();
    BitSet set = new BitSet(values.length);
    target.show(values);
    for (int i = 0; i < given.size(); i++) {
      if (given.get(i).isPresent()) {
        int column = columns.get(i);
        target.set(values, column, given.get(i).get(), rowNumber);
        target.execution.frame()[target.use.firstSlot() + column] = values[column];
        set.set(column);
      } else {
        // LOAD DATA may have a field for the column, and then SET it to its default.
        set.clear(columns.get(i));
      }
    }
    // The constant defaults first, since a computed one may read them.
    for (int column = set.nextClearBit(0);
        column < values.length;
        column = set.nextClearBit(column + 1)) {
      if (!target.table.column(column).definition().hasComputedDefault()) {
        target.set(values, column, null, rowNumber);
        set.set(column);
      }
    }
    pendingGenerated = 0;
    pendingId = 0;
    for (int column = 0; column < values.length; column++) {
      if (!set.get(column)) {
        target.set(values, column, null, rowNumber);
      }
      if (target.table.column(column).definition().autoIncrement()) {
        number(autoValues, values, column, rowsLeft);
      }
    }
    return values;
  }

  /** Says that the row last built was stored as a new one. */
  void stored() {
    if (pendingSupply != null && pendingGenerated != 0) {
      pendingSupply.use(target.execution.attempt(), pendingGenerated);
    }
    generatedId = generatedId == 0 ? pendingGenerated : generatedId;
    lastId = pendingId;
  }

  /** Says that the row last built breaks a constraint. As in MySQL, it then costs no id. */
  void refused() {
    if (pendingSupply != null) {
      pendingSupply.giveBack();
    }
  }

  /** Says that an existing row was changed in place of the one last built. */
  void updatedInstead(Row row) {
    for (int column = 0; column < row.values().length; column++) {
      ColumnDefinition definition = target.table.column(column).definition();
      if (definition.autoIncrement() && !definition.isRowId()) {
        lastId = row.values()[column].toLong();
      }
    }
  }

  long generatedId() {
    return generatedId;
  }

  long insertId() {
    return generatedId != 0 ? generatedId : lastId;
  }

  private void number(AutoValues autoValues, Value[] values, int index, long rowsLeft) {
    Column column = target.table.column(index);
    AutoValues.Supply supply =
        autoValues.of(target.table.counterOf(index), column.definition().isRowId());
    boolean generate = values[index].isNull() || (zeroGenerates && values[index].toDouble() == 0);
    if (generate) {
      try {
        values[index] =
            column.convert(
                Value.ofUnsigned(supply.offer(rowsLeft)),
                SqlType.BIGINT_UNSIGNED,
                1,
                QuietEnvironment.STRICT);
      } catch (QueryException outOfRange) {
        throw TableError.AUTO_INCREMENT_EXHAUSTED.error(column.definition().name());
      }
    }
    long id = values[index].toLong();
    if (values[index].toDouble() > 0 && (!generate || column.definition().isRowId())) {
      // At once, so that this statement's later rows and everybody else's get greater values.
      supply.use(target.execution.attempt(), id);
    }
    if (!column.definition().isRowId()) {
      pendingSupply = supply;
      pendingId = id;
      pendingGenerated = generate ? id : 0;
    }
  }
}
