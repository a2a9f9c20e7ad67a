package io.rowlock.query.modify;

import io.rowlock.query.exec.RowSource;
import io.rowlock.query.table.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** UPDATE of one table or of several that are joined. */
public record Update(List<RowUpdater> updaters, boolean joined) implements Modification {
  @Override
  public Changes run(Writing writing, RowSource input, Runnable onRow) {
    List<TargetRows> targets = new ArrayList<>(updaters.size());
    updaters.forEach(
        updater -> targets.add(new TargetRows(new Target(writing, updater.table), joined)));
    Counts counts = new Counts();
    input.opensFirst();
    for (input.open(); input.next(); ) {
      boolean any = false;
      for (int i = 0; i < updaters.size(); i++) {
        Row old = targets.get(i).current();
        any |= old != null && counts.update(updaters.get(i), targets.get(i).target, old);
      }
      if (any) {
        onRow.run();
      }
    }
    return new Changes(
        counts.changed,
        counts.matched,
        counts.matched,
        0,
        0,
        "Rows matched: "
            + counts.matched
            + "  Changed: "
            + counts.changed
            + "  Warnings: "
            + writing.execution.warningCount());
  }

  @Override
  public String describe() {
    return updaters.stream()
        .map(each -> each.table.use().alias())
        .collect(Collectors.joining(", ", "Update ", ""));
  }

  private static final class Counts {
    long matched;
    long changed;

    boolean update(RowUpdater updater, Target target, Row old) {
      matched++;
      return target.tryRow(() -> changed += updater.apply(target, old, matched) != null ? 1 : 0);
    }
  }
}
