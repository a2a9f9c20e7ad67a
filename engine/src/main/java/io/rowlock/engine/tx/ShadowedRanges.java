package io.rowlock.engine.tx;

import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.TreeId;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Key ranges in which a transaction has itself replaced or deleted every committed row. One that
 * takes row after row off the head of a table would otherwise step over all that it has taken, each
 * time. Only the latest few are kept. Immutable.
 */
record ShadowedRanges(List<Range> ranges) {
  static final ShadowedRanges NONE = new ShadowedRanges(List.of());

  private static final int MAX_RANGES = 16;

  /**
   * @param generation that of the snapshot whose rows it speaks of
   */
  record Range(TreeId tree, KeyRange keys, long generation) {}

  /** One that a scan of this snapshot starts in. */
  @Nullable Range atStartOf(TreeId tree, KeyRange scan, Direction direction, long generation) {
    for (Range range : ranges) {
      if (range.tree.equals(tree)
          && range.generation <= generation
          && (direction == Direction.ASCENDING
              ? range.keys.contains(scan.from())
              : !range.keys.intersect(scan).isEmpty()
                  && Arrays.equals(range.keys.intersect(scan).until(), scan.until()))) {
        return range;
      }
    }
    return null;
  }

  ShadowedRanges with(Range range, @Nullable Range replaced) {
    return new ShadowedRanges(
        Stream.concat(Stream.of(range), ranges.stream().filter(each -> !each.equals(replaced)))
            .limit(MAX_RANGES)
            .toList());
  }
}
