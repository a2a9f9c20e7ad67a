package io.rowlock.query.exec;

import io.rowlock.engine.row.Cursor;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.tx.View;
import io.rowlock.query.table.Index;
import io.rowlock.query.table.Table;
import io.rowlock.sql.codec.KeyWriter;
import io.rowlock.sql.convert.IndexProbe;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The part of an index that a scan reads. It may hold more than the rows wanted, never fewer: every
 * condition is tested on the rows as well.
 *
 * @param equalities for the index's first parts
 * @param limits on the part after those
 * @param looseParts those of JSON whose restrictions hold only for numbers, so that their other
 *     values are all read
 * @param ordered whether the plan relies on the order of the rows
 */
public record AccessPath(
    Index index,
    List<KeyValues> equalities,
    List<KeyBound> limits,
    BitSet looseParts,
    Direction direction,
    boolean ordered) {
  /** Lists on several parts multiply. Past this many ranges, later parts are left to the filter. */
  private static final int MAX_COMBINATIONS = 10_000;

  /** What a {@link KeyBound} says of the values. */
  public enum Side {
    LOWER,
    UPPER,
    /** Their sort keys start with that of the operand. */
    PREFIX
  }

  /** A limit on a part's value. */
  public record KeyBound(Expr operand, Side side, boolean inclusive) {
    /** How many ends of the range it sets. */
    public int ends() {
      return side == Side.PREFIX ? 2 : 1;
    }
  }

  /**
   * The keys to read.
   *
   * @param ranges disjoint, in ascending order
   * @param whole whether each range is one value of all the index's parts
   */
  record Keys(Index index, List<KeyRange> ranges, boolean whole) {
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
      int found =
          Collections.binarySearch(
              ranges,
              new KeyRange(key, null),
              Comparator.comparing(KeyRange::from, Arrays::compareUnsigned));
      return found >= 0 || (found < -1 && ranges.get(-found - 2).contains(key));
    }
  }

  public static AccessPath fullScan(Table table) {
    return new AccessPath(
        table.primaryKey(), List.of(), List.of(), new BitSet(), Direction.ASCENDING, false);
  }

  public boolean isFullScan() {
    return equalities.isEmpty() && limits.isEmpty() && !ordered;
  }

  /** Whether it names single rows by their primary keys. */
  public boolean isKeyLookup() {
    return index.definition().isPrimary() && coversAllParts();
  }

  /** Whether it has more than so many entries. It must depend on no row. */
  public boolean exceeds(int entries, Execution execution, Table table) {
    Keys keys = resolve(execution, table);
    int seen = 0;
    try (View view = execution.attempt().newest()) {
      for (KeyRange range : keys.ranges) {
        Cursor cursor = view.scan(keys.index.tree(), range, Direction.ASCENDING);
        while (seen <= entries && cursor.next()) {
          seen++;
        }
      }
    }
    return seen > entries;
  }

  Keys resolve(Execution execution, Table table) {
    List<byte[]> prefixes = List.of(new byte[0]);
    List<KeyRange> others = new ArrayList<>(0);
    for (int part = 0; part < equalities.size(); part++) {
      List<Value> values = equalities.get(part).resolve(execution, index, part);
      if (values == null
          || (prefixes.size() > 1 && (long) prefixes.size() * values.size() > MAX_COMBINATIONS)) {
        // An index on an array has no entry for a row without elements.
        return index.definition().isMultiValued()
            ? new Keys(table.primaryKey(), List.of(KeyRange.ALL), false)
            : new Keys(
                index, union(prefixes.stream().map(KeyRange::prefixed).toList(), others), false);
      }
      addNonNumbers(prefixes, part, others);
      prefixes = extend(prefixes, part, values, execution);
    }
    List<KeyRange> ranges = new ArrayList<>(prefixes.size());
    for (byte[] prefix : prefixes) {
      KeyRange range = KeyRange.prefixed(prefix);
      for (KeyBound limit : limits) {
        range = narrow(range, prefix, limit, execution);
      }
      if (!range.isEmpty()) {
        ranges.add(range);
      }
    }
    addNonNumbers(prefixes, equalities.size(), others);
    return new Keys(index, union(ranges, others), coversAllParts() && others.isEmpty());
  }

  /** MySQL's word for this kind of access. */
  String kind() {
    if (!limits.isEmpty()) {
      return "range";
    }
    if (equalities.isEmpty()) {
      return ordered ? "index" : "ALL";
    }
    return index.definition().unique() && coversAllParts() ? "const" : "ref";
  }

  private boolean coversAllParts() {
    return equalities.size() == index.definition().parts().size();
  }

  private List<byte[]> extend(
      List<byte[]> prefixes, int part, List<Value> values, Execution execution) {
    if (prefixes.size() == 1 && values.size() == 1) {
      return List.of(keyOf(prefixes.get(0), part, values.get(0)));
    }
    Set<byte[]> longer = new TreeSet<>(Arrays::compareUnsigned);
    long bytes = 0;
    for (byte[] prefix : prefixes) {
      for (Value value : values) {
        byte[] key = keyOf(prefix, part, value);
        // It becomes both ends of a range.
        bytes += 2 * Value.of(key).heapBytes();
        execution.reserve(bytes);
        longer.add(key);
      }
    }
    return List.copyOf(longer);
  }

  private KeyRange narrow(KeyRange range, byte[] prefix, KeyBound limit, Execution execution) {
    int part = equalities.size();
    Value value = execution.evaluate(limit.operand);
    if (limit.side == Side.PREFIX) {
      byte[] key = keyOf(prefix, part, value);
      // The last byte is the one that ends the string.
      return range.intersect(KeyRange.prefixed(Arrays.copyOf(key, key.length - 1)));
    }
    IndexProbe probe = IndexProbe.forRange(index.type(part), limit.operand, value, execution);
    boolean lower = limit.side == Side.LOWER;
    KeyRange nothing = new KeyRange(prefix, prefix);
    KeyRange notNull = range.intersect(beyond(prefix, part, Value.NULL, true, false));
    return switch (index.canOrder(probe.value()) ? probe.fit() : IndexProbe.Fit.UNUSABLE) {
      case EXACT -> notNull.intersect(beyond(prefix, part, probe.value(), lower, limit.inclusive));
      case JUST_ABOVE -> notNull.intersect(beyond(prefix, part, probe.value(), lower, !lower));
      case BELOW_ALL -> lower ? notNull : nothing;
      case ABOVE_ALL -> lower ? nothing : notNull;
      case NO_MATCH -> nothing;
      case UNUSABLE -> notNull;
    };
  }

  /**
   * In JSON's order only null comes before the numbers, and the empty string is next after them.
   */
  private void addNonNumbers(List<byte[]> prefixes, int part, List<KeyRange> ranges) {
    if (looseParts.get(part)) {
      for (byte[] prefix : prefixes) {
        ranges.add(KeyRange.prefixed(keyOf(prefix, part, Value.of(JsonValue.NULL))));
        ranges.add(beyond(prefix, part, Value.of(JsonValue.of("")), true, true));
      }
    }
  }

  /** The keys with the prefix whose next part is on one side of a value. */
  private KeyRange beyond(byte[] prefix, int part, Value value, boolean lower, boolean inclusive) {
    byte[] at = keyOf(prefix, part, value);
    boolean cutsStart = lower != index.definition().parts().get(part).descending();
    byte[] edge = cutsStart == inclusive ? at : KeyRange.afterPrefix(at);
    KeyRange all = KeyRange.prefixed(prefix);
    if (edge == null) {
      return cutsStart ? new KeyRange(prefix, prefix) : all;
    }
    return cutsStart ? new KeyRange(edge, all.until()) : new KeyRange(prefix, edge);
  }

  /** Disjoint and ascending, as the first list is. */
  private static List<KeyRange> union(List<KeyRange> ranges, List<KeyRange> others) {
    if (others.isEmpty()) {
      return ranges;
    }
    List<KeyRange> merged = new ArrayList<>();
    for (KeyRange next :
        Stream.concat(ranges.stream(), others.stream())
            .sorted(Comparator.comparing(KeyRange::from, Arrays::compareUnsigned))
            .toList()) {
      KeyRange last = merged.isEmpty() ? null : merged.get(merged.size() - 1);
      if (last == null || endsBefore(last.until(), next.from())) {
        merged.add(next);
      } else if (endsBefore(last.until(), next.until())) {
        merged.set(merged.size() - 1, new KeyRange(last.from(), next.until()));
      }
    }
    return merged;
  }

  /** Null is after every key. */
  private static boolean endsBefore(byte @Nullable [] end, byte @Nullable [] other) {
    return end != null && (other == null || Arrays.compareUnsigned(end, other) < 0);
  }

  private byte[] keyOf(byte[] prefix, int part, Value value) {
    KeyWriter key = new KeyWriter().appendKey(prefix);
    index.append(key, part, value);
    return key.toBytes();
  }
}
