package io.rowlock.query.modify;

import io.rowlock.query.exec.RowSource;
import io.rowlock.query.table.Index;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * INSERT in all its forms, and REPLACE.
 *
 * @param columns the place in the table of each value of a row
 * @param zeroGenerates whether 0, like NULL, asks for an AUTO_INCREMENT value
 * @param countsFoundRows whether the summary counts a duplicate that stays as it was
 */
public record Insert(
    TargetTable table,
    List<Integer> columns,
    InsertSource source,
    OnConflict onConflict,
    boolean zeroGenerates,
    boolean countsFoundRows)
    implements Modification {
  /** What to do with a row whose key is taken. */
  public sealed interface OnConflict {
    /** Error 1062. */
    record Fail() implements OnConflict {}

    /**
     * Delete every row in the way.
     *
     * @param referenced whether a foreign key points at the table
     */
    record Replace(boolean referenced) implements OnConflict {}

    /**
     * Change the row in the way.
     *
     * @param newRowSlot where the assignments find the row that was to be inserted
     * @param only if not null, a conflict in any other index fails
     */
    record Update(RowUpdater updater, int newRowSlot, @Nullable Index only) implements OnConflict {}
  }

  @Override
  public Changes run(Writing writing, RowSource input, Runnable onRow) {
    return new Insertion(this, new Target(writing, table))
        .run(source.open(writing.execution, input), writing.autoValues, onRow);
  }

  @Override
  public String describe() {
    return "Insert into " + table.use().alias();
  }
}
