package io.rowlock.query.modify;

import io.rowlock.query.exec.PlanNode;
import io.rowlock.query.exec.RowSource;
import io.rowlock.query.table.Row;
import java.util.List;
import java.util.stream.Collectors;

/**
 * DELETE from one table or from several that are joined.
 *
 * @param input has locked the rows by the time it gives the first
 */
public record Deletion(RowSource input, List<Target> targets) implements Modification {
  @Override
  public Changes run(AutoValues autoValues, Runnable onRow) {

    long deleted = 0;
    input.opensFirst();
    for (input.open(); input.next(); ) {
      long before = deleted;
      for (Target target : targets) {
        Row old = new TargetRows(target, false).current();
        if (old != null && target.tryRow(() -> target.writer().delete(target.table, old))) {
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
  public PlanNode describe() {
    return PlanNode.of(
        "Delete from "
            + targets.stream().map(each -> each.use.alias()).collect(Collectors.joining(", ")),
        "",
        input);
  }
}
