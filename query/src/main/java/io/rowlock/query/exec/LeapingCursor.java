package io.rowlock.query.exec;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.row.Cursor;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.StoredRow;
import io.rowlock.engine.tx.View;
import io.rowlock.query.table.Index;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Reads an index run by run, as {@link AccessPath.Leaps} describes. */
final class LeapingCursor implements Cursor {
  /** The heap of a run that is being merged with others. */
  private static final int RUN_BYTES = 512;

  /**
   * @param offset where the parts begin in its keys by which runs are merged
   */
  private record Run(Cursor cursor, int offset) {}

  private final Execution execution;
  private final View view;
  private final KeyRanges keys;
  private final Direction direction;
  private final AccessPath.Leaps leaps;
  private final KeyRanges rest;

  /** The keys that lie beyond the runs found so far. */
  private KeyRange ahead = KeyRange.ALL;

  private int rangesRead;
  private @Nullable Run current;
  private @Nullable Queue<Run> merging;

  LeapingCursor(
      Execution execution, View view, KeyRanges keys, Direction direction, AccessPath.Leaps leaps) {
    this.execution = execution;
    this.view = view;
    this.keys = keys;
    this.direction = direction;
    this.leaps = leaps;
    rest = requireNonNull(leaps.rest().resolve(execution.frame(), execution));
  }

  /** Passes over what is left of the current run. */
  void leaveRun() {
    current = null;
  }

  @Override
  public boolean next() {
    if (leaps.mergedFrom() > 0) {
      return nextMerged();
    }
    while (current == null || !current.cursor.next()) {
      current = nextRun();
      if (current == null) {
        return false;
      }
    }
    return true;
  }

  @Override
  public byte[] key() {
    return requireNonNull(current).cursor.key();
  }

  @Override
  public StoredRow row() {
    return requireNonNull(current).cursor.row();
  }

  @Override
  public int largeValueBytes() {
    return requireNonNull(current).cursor.largeValueBytes();
  }

  private boolean nextMerged() {
    if (merging == null) {
      Comparator<Run> ascending = LeapingCursor::compare;
      merging =
          new PriorityQueue<>(direction == Direction.ASCENDING ? ascending : ascending.reversed());
      for (Run run = nextRun(); run != null; run = nextRun()) {
        if (run.cursor.next()) {
          merging.add(run);
          execution.reserve((long) RUN_BYTES * merging.size());
        }
      }
    } else if (current != null && current.cursor.next()) {
      merging.add(current);
    }
    current = merging.poll();
    return current != null;
  }

  private @Nullable Run nextRun() {
    for (; rangesRead < keys.ranges().size(); rangesRead++) {
      execution.checkpoint(2);
      KeyRange left = keys.get(rangesRead, direction).intersect(ahead);
      Cursor first = left.isEmpty() ? null : view.scan(keys.index().tree(), left, direction);
      if (first != null && first.next()) {
        return runOf(first.key());
      }
    }
    return null;
  }

  private Run runOf(byte[] key) {
    Index index = keys.index();
    byte[] prefix = Arrays.copyOf(key, index.lengthOfParts(key, leaps.rest().firstPart()));
    KeyRange whole = KeyRange.prefixed(prefix);
    List<KeyRange> wanted = new ArrayList<>();
    for (int i = rangesRead;
        i < keys.ranges().size() && !keys.get(i, direction).intersect(whole).isEmpty();
        i++) {
      for (KeyRange each : rest.ranges()) {
        wanted.add(KeyRanges.after(prefix, each).intersect(keys.get(i, direction)));
      }
    }
    byte[] end = whole.until();
    ahead =
        direction == Direction.DESCENDING
            ? new KeyRange(new byte[0], prefix)
            : end == null ? KeyRanges.EMPTY : new KeyRange(end, null);
    return new Run(
        RangesCursor.of(execution, view, KeyRanges.of(index, wanted, false, false), direction),
        index.lengthOfParts(key, leaps.mergedFrom()));
  }

  /** Of keys that are alike in those parts, the one that is first in the index is first. */
  private static int compare(Run one, Run other) {
    byte[] a = one.cursor.key();
    byte[] b = other.cursor.key();
    int order = Arrays.compareUnsigned(a, one.offset, a.length, b, other.offset, b.length);
    return order != 0 ? order : Arrays.compareUnsigned(a, b);
  }
}
