package io.rowlock.query.modify;

import static java.util.Objects.requireNonNull;

import io.rowlock.query.exec.PlanNode;
import io.rowlock.query.table.Index;
import io.rowlock.query.table.Row;
import io.rowlock.query.table.TableWriter;
import io.rowlock.query.value.Value;
import org.jspecify.annotations.Nullable;

/** INSERT in all its forms, and REPLACE. */
public final class Insertion implements Modification {
  /** What to do with a row whose key is taken. */
  public sealed interface OnConflict {
    /** Error 1062. */
    record Fail() implements OnConflict {}

    /** Delete every row in the way. */
    record Replace() implements OnConflict {}

    /**
     * Change the row in the way.
     *
     * @param newRowSlot where the assignments find the row that was to be inserted
     * @param only if not null, a conflict in any other index fails
     */
    record Update(RowUpdater updater, int newRowSlot, @Nullable Index only) implements OnConflict {}
  }

  private final Target target;
  private final InsertSource source;
  private final RowBuilder builder;
  private final OnConflict onConflict;
  private final boolean alwaysSummarize;

  private long changed;
  private long unchanged;
  private long duplicates;

  public Insertion(
      Target target,
      InsertSource source,
      RowBuilder builder,
      OnConflict onConflict,
      boolean alwaysSummarize) {
    this.target = target;
    this.source = source;
    this.builder = builder;
    this.onConflict = onConflict;
    this.alwaysSummarize = alwaysSummarize;
  }

  @Override
  public Changes run(Runnable onRow) {
    long count = source.open();
    long written = 0;
    for (long number = 1; number <= count; number++) {
      long rowNumber = number;
      Value[] values = builder.build(source.next(), rowNumber, count - rowNumber + 1);
      if (target.tryRow(() -> write(values, rowNumber))) {
        written++;
        onRow.run();
      } else {
        duplicates++;
      }
    }
    String summary =
        count == 1 && !alwaysSummarize
            ? null
            : "Records: "
                + count
                + "  Duplicates: "
                + duplicates
                + "  Warnings: "
                + target.execution.warningCount();
    return new Changes(
        changed, changed + unchanged, written, builder.generatedId(), builder.insertId(), summary);
  }

  @Override
  public PlanNode describe() {
    String table = target.use.alias();
    return new PlanNode(
        "Insert into " + table,
        new PlanNode.Access(table, "ALL", null, false),
        "",
        source.describe());
  }

  private void write(Value[] values, long rowNumber) {
    target.complete(values, rowNumber);
    TableWriter writer = target.writer();
    if (onConflict instanceof OnConflict.Update update) {
      TableWriter.Conflict conflict = writer.findConflict(target.table, values, update.only);
      if (conflict != null) {
        updateInstead(update, rowIn(conflict), values, rowNumber);
        return;
      }
    }
    long replaced = onConflict instanceof OnConflict.Replace ? deleteConflicts(values) : 0;
    target.show(writer.insert(target.table, values));
    builder.stored();
    changed += 1 + replaced;
    duplicates += replaced;
  }

  private long deleteConflicts(Value[] values) {
    for (long deleted = 0; ; deleted++) {
      TableWriter.Conflict conflict = target.writer().findConflict(target.table, values, null);
      if (conflict == null) {
        return deleted;
      }
      target.writer().delete(target.table, rowIn(conflict));
    }
  }

  private void updateInstead(OnConflict.Update update, Row old, Value[] values, long rowNumber) {
    System.arraycopy(values, 0, target.execution.frame(), update.newRowSlot, values.length);
    Row row = update.updater.apply(old, rowNumber);
    if (row == null) {
      unchanged++;
    } else {
      builder.updatedInstead(row);
      changed += 2;
      duplicates++;
    }
  }

  /** The conflicting key is locked, so its row cannot have gone. */
  private Row rowIn(TableWriter.Conflict conflict) {
    return requireNonNull(target.writer().lock(target.table, conflict.rowKey()));
  }
}
