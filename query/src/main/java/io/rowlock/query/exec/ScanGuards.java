package io.rowlock.query.exec;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.tx.Attempt;
import io.rowlock.engine.tx.Condition;
import io.rowlock.engine.tx.View;
import io.rowlock.query.spill.WorkSpace;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a locking scan has read, in all its openings, until its guards are set. */
final class ScanGuards {
  private record Opening(Condition condition, View view) {}

  private final Execution execution;
  private final TableScan scan;
  private final TableScan.Guarding guarding;
  private final List<Opening> openings = new ArrayList<>(1);

  /** Rows that matched in their view but have changed since, and whether each still matched. */
  private final Map<LockKey, Boolean> reread = new HashMap<>(0);

  private @Nullable ScanCondition last;

  ScanGuards(Execution execution, TableScan scan, TableScan.Guarding guarding) {
    this.execution = execution;
    this.scan = scan;
    this.guarding = guarding;
  }

  /** Notes that the scan is about to read these keys of the view. */
  void add(AccessPath.Keys keys, View view) {
    if (keys.ranges().isEmpty() || openings.size() > Attempt.MAX_GUARDS_PER_TABLE) {
      return;
    }
    Condition condition;
    if (openings.size() < Attempt.MAX_GUARDS_PER_TABLE) {
      last = new ScanCondition(execution, scan, keys, guarding, last);
      condition = last;
    } else {
      condition = new Condition.AnyRow(scan.use.table().tree());
    }
    execution.attempt().retain(condition.bytes());
    openings.add(new Opening(condition, view.share()));
  }

  void noteReread(LockKey row, boolean matches) {
    execution.attempt().retain(WorkSpace.sizeOf(new Value[] {Value.of(row.key())}));
    reread.put(row, matches);
  }

  /** Guards what has been read, up to the boundary if there is one. */
  void set(ScanCondition.@Nullable Boundary boundary) {
    TableUse.Locking locking = requireNonNull(scan.use.locking());
    for (Opening opening : openings) {
      if (opening.condition instanceof ScanCondition condition) {
        condition.limitTo(boundary);
      }
      execution.attempt().retain(-opening.condition.bytes());
      execution
          .attempt()
          .guard(opening.condition, opening.view, reread, locking.mode(), locking.policy());
    }
    closeViews();
  }

  void clear() {
    closeViews();
    last = null;
  }

  private void closeViews() {
    openings.forEach(opening -> opening.view.close());
    openings.clear();
    reread.clear();
  }
}
