package io.rowlock.query.modify;

import static java.util.Objects.requireNonNull;

import io.rowlock.query.modify.Insert.OnConflict;
import io.rowlock.query.table.Index;
import io.rowlock.query.table.QuietEnvironment;
import io.rowlock.query.table.Row;
import io.rowlock.query.table.TableError;
import io.rowlock.query.table.TableWriter;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.value.Value;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One run of an {@link Insert}. */
final class Insertion {
  private final Target target;
  private final InsertSource source;
  private final RowBuilder builder;
  private final OnConflict onConflict;
  private final boolean countsFoundRows;
  private long inserted;
  private long deleted;

  /** The rows in the way that were to be updated, and those of them that changed. */
  private long touched;

  private long updated;

  Insertion(Insert insert, Target target) {
    this.target = target;
    source = insert.source();
    builder = new RowBuilder(target, insert.columns(), insert.zeroGenerates());
    onConflict = insert.onConflict();
    countsFoundRows = insert.countsFoundRows();
  }

  Changes run(InsertSource.Opened rows, AutoValues autoValues, Runnable onRow) {
    long count = rows.count();
    long written = 0;
    for (long number = 1; number <= count; number++) {
      long rowNumber = number;
      Value[] values =
          builder.build(autoValues, rows.next().get(), rowNumber, count - rowNumber + 1);
      if (count == 1
          && source.kind() == InsertSource.Kind.VALUES
          && !target.ignores()
          && !target.execution.strict()) {
        // In MySQL only IGNORE excuses the NULL of a lone row, whatever the mode.
        target.table.checkNulls(values, QuietEnvironment.STRICT);
      }
      if (target.tryRow(() -> write(values, rowNumber))) {
        written++;
        onRow.run();
      }
    }
    long stored = inserted + deleted + updated;
    return new Changes(
        stored + updated,
        stored + touched,
        written,
        builder.generatedId(),
        builder.insertId(),
        summary(count));
  }

  private @Nullable String summary(long records) {
    if (source.kind() == InsertSource.Kind.FILE) {
      return "Records: %d  Deleted: %d  Skipped: %d  Warnings: %d"
          .formatted(records, deleted, records - inserted, target.execution.warningCount());
    }
    boolean listed = source.kind() == InsertSource.Kind.VALUES;
    if (listed && records == 1) {
      return null;
    }
    long duplicates =
        target.ignores()
            ? records - inserted - updated
            : deleted + (listed && countsFoundRows ? touched : updated);
    return Changes.recordsLine(records, duplicates, target.execution.warningCount());
  }

  private void write(Value[] values, long rowNumber) {
    try {
      store(values, rowNumber);
    } catch (QueryException failure) {
      // MySQL finds a duplicate only after it has taken the id, and leaves a gap. Under IGNORE the
      // id's key stays locked, and would hold up whoever got it next.
      if (failure.code() != TableError.DUPLICATE_KEY && !target.ignores()) {
        builder.refused();
      }
      throw failure;
    }
  }

  private void store(Value[] values, long rowNumber) {
    target.complete(values, rowNumber);
    TableWriter writer = target.writer();
    if (onConflict instanceof OnConflict.Update update) {
      TableWriter.Conflict conflict = writer.findConflict(target.table, values, update.only());
      if (conflict != null) {
        updateInstead(update, rowIn(conflict), values, rowNumber);
        return;
      }
    }
    long replaced =
        onConflict instanceof OnConflict.Replace replace ? deleteConflicts(replace, values) : 0;
    target.show(writer.insert(target.table, values));
    builder.stored();
    inserted++;
    deleted += replaced;
  }

  /** Returns how many count as deleted. */
  private long deleteConflicts(OnConflict.Replace replace, Value[] values) {
    long count = 0;
    for (TableWriter.Conflict conflict;
        (conflict = target.writer().findConflict(target.table, values, null)) != null; ) {
      Row old = rowIn(conflict);
      target.writer().delete(target.table, old);
      // MySQL updates the last possible row in the way instead, and so sees if nothing changes.
      boolean same =
          !replace.referenced()
              && isLastUnique(conflict.index())
              && Arrays.equals(old.values(), values);
      count += same ? 0 : 1;
    }
    return count;
  }

  private boolean isLastUnique(Index index) {
    List<Index> all = target.table.indexes();
    return all.stream()
        .skip(all.indexOf(index) + 1L)
        .noneMatch(later -> later.definition().unique());
  }

  private void updateInstead(OnConflict.Update update, Row old, Value[] values, long rowNumber) {
    System.arraycopy(values, 0, target.execution.frame(), update.newRowSlot(), values.length);
    touched++;
    Row row = update.updater().apply(target, old, rowNumber);
    if (row != null) {
      updated++;
      if (source.kind() == InsertSource.Kind.VALUES) {
        builder.updatedInstead(row);
      }
    }
  }

  /** The conflicting key is locked, so its row cannot have gone. */
  private Row rowIn(TableWriter.Conflict conflict) {
    return requireNonNull(target.writer().lock(target.table, conflict.rowKey()));
  }
}
