package io.rowlock.query.exec;

import io.rowlock.engine.row.Cursor;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.tx.View;
import io.rowlock.query.codec.KeyWriter;
import io.rowlock.query.convert.IndexProbe;
import io.rowlock.query.expr.Expr;
import io.rowlock.query.table.Index;
import io.rowlock.query.table.Table;
import io.rowlock.query.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * The part of an index that a scan reads. It may hold more than the rows wanted, never fewer: every
 * condition is tested on the rows as well.
 *
 * @param equalities for the index's first parts
 * @param limits on the part after those
 * @param ordered whether the plan relies on the order of the rows
 */
public record AccessPath(
    Index index,
    List<KeyValues> equalities,
    List<Bound> limits,
    Direction direction,
    boolean ordered) {
  /** Lists on several parts multiply. Past this many ranges, later parts are left to the filter. */
  private static final int MAX_COMBINATIONS = 10_000;

  /** A lower or upper limit on a part's value. */
  public record Bound(Expr operand, boolean lower, boolean inclusive) {}

  /**
   * The keys to read.
   *
   * @param ranges disjoint, in ascending order
   * @param whole whether each range is one value of all the index's parts
   */
  record Keys(Index index, List<KeyRange> ranges, boolean whole) {
    boolean contains(byte[] key) {
      int found =
          Collections.binarySearch(
              ranges,
              new KeyRange(key, null),
              Comparator.comparing(KeyRange::from, Arrays::compareUnsigned));
      return found >= 0 || (found < -1 && ranges.get(-found - 2).contains(key));
    }
  }

  public static AccessPath fullScan(Table table) {
    return new AccessPath(table.primaryKey(), List.of(), List.of(), Direction.ASCENDING, false);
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
    for (int part = 0; part < equalities.size(); part++) {
      List<Value> values = equalities.get(part).resolve(execution, index, part);
      if (values == null
          || (prefixes.size() > 1 && (long) prefixes.size() * values.size() > MAX_COMBINATIONS)) {
        // An index on an array has no entry for a row without elements.
        return index.definition().isMultiValued()
            ? new Keys(table.primaryKey(), List.of(KeyRange.ALL), false)
            : new Keys(index, prefixes.stream().map(KeyRange::prefixed).toList(), false);
      }
      prefixes = extend(prefixes, part, values);
    }
    List<KeyRange> ranges = new ArrayList<>(prefixes.size());
    for (byte[] prefix : prefixes) {
      KeyRange range = KeyRange.prefixed(prefix);
      for (Bound limit : limits) {
        range = narrow(range, prefix, limit, execution);
      }
      if (!range.isEmpty()) {
        ranges.add(range);
      }
    }
    return new Keys(index, ranges, coversAllParts());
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

  private List<byte[]> extend(List<byte[]> prefixes, int part, List<Value> values) {
    if (prefixes.size() == 1 && values.size() == 1) {
      return List.of(keyOf(prefixes.get(0), part, values.get(0)));
    }
    Set<byte[]> longer = new TreeSet<>(Arrays::compareUnsigned);
    prefixes.forEach(prefix -> values.forEach(value -> longer.add(keyOf(prefix, part, value))));
    return List.copyOf(longer);
  }

  private KeyRange narrow(KeyRange range, byte[] prefix, Bound limit, Execution execution) {
    int part = equalities.size();
    IndexProbe probe =
        IndexProbe.forRange(
            index.type(part), limit.operand, execution.evaluate(limit.operand), execution);
    KeyRange nothing = new KeyRange(prefix, prefix);
    KeyRange notNull = cut(range, prefix, Value.NULL, true, false);
    return switch (probe.fit()) {
      case EXACT -> cut(notNull, prefix, probe.value(), limit.lower, limit.inclusive);
      case JUST_ABOVE -> cut(notNull, prefix, probe.value(), limit.lower, !limit.lower);
      case BELOW_ALL -> limit.lower ? notNull : nothing;
      case ABOVE_ALL -> limit.lower ? nothing : notNull;
      case NO_MATCH -> nothing;
      case UNUSABLE -> notNull;
    };
  }

  /** The part of the range on one side of a value. */
  private KeyRange cut(
      KeyRange range, byte[] prefix, Value value, boolean lower, boolean inclusive) {
    int part = equalities.size();
    byte[] at = keyOf(prefix, part, value);
    boolean cutsStart = lower != index.definition().parts().get(part).descending();
    byte[] edge = cutsStart == inclusive ? at : KeyRange.afterPrefix(at);
    byte[] until = range.until();
    if (edge == null) {
      return cutsStart ? new KeyRange(prefix, prefix) : range;
    }
    if (cutsStart) {
      return Arrays.compareUnsigned(edge, range.from()) > 0 ? new KeyRange(edge, until) : range;
    }
    return until == null || Arrays.compareUnsigned(edge, until) < 0
        ? new KeyRange(range.from(), edge)
        : range;
  }

  private byte[] keyOf(byte[] prefix, int part, Value value) {
    KeyWriter key = new KeyWriter().appendKey(prefix);
    index.append(key, part, value);
    return key.toBytes();
  }
}
