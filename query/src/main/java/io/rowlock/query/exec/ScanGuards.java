package io.rowlock.query.exec;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.tx.Condition;
import io.rowlock.engine.tx.View;
import io.rowlock.query.spill.WorkSpace;
import io.rowlock.query.table.Index;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a locking scan has read, in all its openings, until its guard is set: which keys of which
 * indexes, and for which outer rows. So the guard is the same whether the plan looked each outer
 * row's partners up, scanned for them or hashed them.
 */
final class ScanGuards {
  /** A guard with more ranges covers what lies between them too. Its probes keep it exact. */
  private static final int MAX_RANGES = 4096;

  private static final int RANGE_BYTES = 64;

  private final Execution execution;
  private final TableUse use;
  private final ScanPlan.Guarding guarding;
  private final Direction direction;
  private final Map<Index, List<KeyRange>> ranges = new LinkedHashMap<>(2);

  /** Rows that matched in the view but have changed since, and whether each still matched. */
  private final Map<LockKey, Boolean> reread = new HashMap<>(0);

  private Probes probes;
  private @Nullable View view;
  private long retainedBytes;

  ScanGuards(Execution execution, TableUse use, ScanPlan.Guarding guarding, Direction direction) {
    this.execution = execution;
    this.use = use;
    this.guarding = guarding;
    this.direction = direction;
    probes = new Probes(guarding);
  }

  /**
   * The one that all openings read, so that one look at later commits finds all that they missed.
   */
  View view() {
    if (view == null) {
      view = execution.openNewest();
    }
    return view;
  }

  /** Notes that the scan is about to read these keys. */
  void addOpening(List<KeyRanges> opening) {
    for (KeyRanges keys : opening) {
      List<KeyRange> all = ranges.computeIfAbsent(keys.index(), first -> new ArrayList<>());
      for (KeyRange range : keys.ranges()) {
        all.add(range);
        retain(RANGE_BYTES + 2L * range.from().length);
      }
    }
    if (!guarding.hashed()) {
      addProbe();
    }
  }

  /** Notes that partners are being looked for, for the outer row in the frame. */
  void addProbe() {
    retain(probes.add(execution));
  }

  void noteReread(LockKey row, boolean matches) {
    execution.attempt().retain(WorkSpace.sizeOf(new Value[] {Value.of(row.key())}));
    reread.put(row, matches);
  }

  /** Guards what has been read, up to the boundary if there is one. */
  void set(ScanCondition.@Nullable Boundary boundary) {
    TableUse.Locking locking = requireNonNull(use.locking());
    retain(-retainedBytes);
    ranges.forEach(
        (index, all) -> {
          KeyRanges keys = extentOf(index, all);
          if (!keys.ranges().isEmpty() && !probes.isEmpty()) {
            Condition condition =
                new ScanCondition(execution, use, guarding, keys, direction, probes, boundary);
            execution.attempt().guard(condition, view(), reread, locking.mode(), locking.policy());
          }
        });
    probes = new Probes(guarding);
    reread.clear();
    // A hash table goes on to give the rows of the view from which it was built.
    if (!guarding.hashed() && view != null) {
      ranges.clear();
      execution.close(view);
      view = null;
    }
  }

  private static KeyRanges extentOf(Index index, List<KeyRange> all) {
    List<KeyRange> merged = KeyRanges.of(index, new ArrayList<>(all), false, false).ranges();
    return new KeyRanges(
        index,
        merged.size() <= MAX_RANGES
            ? merged
            : List.of(new KeyRange(merged.get(0).from(), merged.get(merged.size() - 1).until())),
        false,
        false);
  }

  private void retain(long bytes) {
    retainedBytes += bytes;
    execution.attempt().retain(bytes);
  }
}
