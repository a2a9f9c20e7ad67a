package io.rowlock.query.exec;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.query.table.Index;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The keys of an index that one opening of a scan reads.
 *
 * @param ranges disjoint, in ascending order, and none of them empty
 * @param whole whether each range is one value of all the index's own parts
 * @param exact whether every one of its rows meets the conditions from which it was made
 */
public record KeyRanges(Index index, List<KeyRange> ranges, boolean whole, boolean exact) {
  static final KeyRange EMPTY = new KeyRange(new byte[0], new byte[0]);

  private static final Comparator<KeyRange> BY_START =
      Comparator.comparing(KeyRange::from, Arrays::compareUnsigned);

  /** Takes over ranges that may overlap, in any order. */
  static KeyRanges of(Index index, List<KeyRange> ranges, boolean whole, boolean exact) {
    if (ranges.size() == 1 && !ranges.get(0).isEmpty()) {
      return new KeyRanges(index, ranges, whole, exact);
    }
    ranges.sort(BY_START);
    List<KeyRange> merged = new ArrayList<>(ranges.size());
    for (KeyRange next : ranges) {
      KeyRange last = merged.isEmpty() ? null : merged.get(merged.size() - 1);
      if (next.isEmpty()) {
        continue;
      }
      if (last == null || !last.contains(next.from())) {
        merged.add(next);
      } else if (last.until() != null && next.contains(last.until())) {
        merged.set(merged.size() - 1, new KeyRange(last.from(), next.until()));
      }
    }
    return new KeyRanges(index, merged, whole, exact);
  }

  /** The keys that start with the prefix, and go on with one of the range. */
  static KeyRange after(byte[] prefix, KeyRange rest) {
    byte[] until = rest.until();
    return new KeyRange(
        joined(prefix, rest.from()),
        until == null ? KeyRange.afterPrefix(prefix) : joined(prefix, until));
  }

  /**
   * @param gaps disjoint, in ascending order
   */
  static List<KeyRange> without(KeyRange range, List<KeyRange> gaps) {
    List<KeyRange> pieces = new ArrayList<>(gaps.size() + 1);
    byte[] from = new byte[0];
    for (KeyRange gap : gaps) {
      pieces.add(range.intersect(new KeyRange(requireNonNull(from), gap.from())));
      from = gap.until();
    }
    if (from != null) {
      pieces.add(range.intersect(new KeyRange(from, null)));
    }
    pieces.removeIf(KeyRange::isEmpty);
    return pieces;
  }

  /** The range that a scan in this direction reads after so many others. */
  KeyRange get(int read, Direction direction) {
    return ranges.get(direction == Direction.ASCENDING ? read : ranges.size() - 1 - read);
  }

  /** Where among these keys a scan first meets the row in the frame; null if it never does. */
  byte @Nullable [] placeOf(TableUse use, Value[] frame) {
    byte[] rowKey = frame[use.keySlot()].bytes();
    if (index.definition().isPrimary()) {
      return contains(rowKey) ? rowKey : null;
    }
    for (Index.Entry entry : index.entriesOf(frame, use.firstSlot(), rowKey)) {
      if (contains(entry.key())) {
        return entry.key();
      }
    }
    return null;
  }

  private boolean contains(byte[] key) {
    int found = Collections.binarySearch(ranges, new KeyRange(key, null), BY_START);
    return found >= 0 || (found < -1 && ranges.get(-found - 2).contains(key));
  }

  private static byte[] joined(byte[] first, byte[] second) {
    byte[] both = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, both, first.length, second.length);
    return both;
  }
}
