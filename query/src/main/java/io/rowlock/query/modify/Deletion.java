package io.rowlock.query.modify;

import io.rowlock.query.exec.RowSource;
import io.rowlock.query.table.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** DELETE from one table or from several that are joined. */
public record Deletion(List<TargetTable> tables) implements Modification {
  @Override
  public Changes run(Writing writing, RowSource input, Runnable onRow) {
    List<TargetRows> targets = new ArrayList<>(tables.size());
    tables.forEach(table -> targets.add(new TargetRows(new Target(writing, table), false)));
    long deleted = 0;
    input.opensFirst();
    for (input.open(); input.next(); ) {
      long before = deleted;
      for (TargetRows rows : targets) {
        Row old = rows.current();
        if (old != null
            && rows.target.tryRow(() -> writing.writer().delete(rows.target.table, old))) {
          deleted++;
        }
      }
      if (deleted > before) {
        onRow.run();
      }
    }
    return Changes.of(deleted);
  }

  @Override
  public String describe() {
    return tables.stream()
        .map(each -> each.use().alias())
        .collect(Collectors.joining(", ", "Delete from ", ""));
  }
}
