package io.rowlock.query.modify;

import io.rowlock.query.exec.PlanNode;
import io.rowlock.query.exec.RowSource;
import io.rowlock.query.table.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** UPDATE of one table or of several that are joined. */
public final class Update implements Modification {
  private final RowSource input;
  private final List<RowUpdater> updaters;
  private final boolean joined;
  private long matched;
  private long changed;

  /**
   * @param input has locked the rows by the time it gives the first
   */
  public Update(RowSource input, List<RowUpdater> updaters, boolean joined) {
    this.input = input;
    this.updaters = updaters;
    this.joined = joined;
  }

  @Override
  public Changes run(AutoValues autoValues, Runnable onRow) {
    matched = 0;
    changed = 0;
    List<TargetRows> targetRows = new ArrayList<>(updaters.size());
    for (RowUpdater updater : updaters) {
      targetRows.add(new TargetRows(updater.target, joined));
    }
    input.opensFirst();
    for (input.open(); input.next(); ) {
      boolean any = false;
      for (int i = 0; i < updaters.size(); i++) {
        Row old = targetRows.get(i).current();
        any |= old != null && update(updaters.get(i), old);
      }
      if (any) {
        onRow.run();
      }
    }
    long warnings = updaters.get(0).target.execution.warningCount();
    return new Changes(
        changed,
        matched,
        matched,
        0,
        0,
        "Rows matched: " + matched + "  Changed: " + changed + "  Warnings: " + warnings);
  }

  @Override
  public PlanNode describe() {
    return PlanNode.of(
        "Update "
            + updaters.stream()
                .map(each -> each.target.use.alias())
                .collect(Collectors.joining(", ")),
        "",
        input);
  }

  private boolean update(RowUpdater updater, Row old) {
    matched++;
    return updater.target.tryRow(
        () -> {
          if (updater.apply(old, matched) != null) {
            changed++;
          }
        });
  }
}
