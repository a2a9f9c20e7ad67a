package io.rowlock.query.exec;

import io.rowlock.engine.row.KeyRange;
import io.rowlock.query.table.Index;
import io.rowlock.sql.codec.KeyWriter;
import io.rowlock.sql.convert.IndexProbe;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.expr.Rounded;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What some conditions say of an index's keys: values for a run of parts, and limits on the part
 * after those. Its keys may be more than those of the rows that meet the conditions, never fewer.
 *
 * @param firstPart where the run starts. The keys leave out the parts before it
 * @param looseParts those of JSON whose restrictions hold only for numbers, so that their other
 *     values are all read
 */
public record KeyBox(
    Index index,
    int firstPart,
    List<KeyValues> equalities,
    List<KeyBound> limits,
    BitSet looseParts) {
  /** Lists on several parts multiply. Past this many ranges, later parts are left to the filter. */
  private static final int MAX_COMBINATIONS = 10_000;

  /** What a limit says of the values. */
  public enum Side {
    LOWER,
    UPPER,
    /** They match a LIKE pattern that starts with the operand. */
    PREFIX,
    /** They are not NULL, and not the operand. */
    EXCEPT,
    /** They are not NULL. The operand is not looked at. */
    NOT_NULL
  }

  /** A limit on a part's value. */
  public record KeyBound(Expr operand, Side side, boolean inclusive) {}

  public static KeyBox all(Index index) {
    return new KeyBox(index, 0, List.of(), List.of(), new BitSet());
  }

  public boolean isRestricted() {
    return !equalities.isEmpty() || !limits.isEmpty();
  }

  /** Whether it gives a value for each of the index's own parts. */
  public boolean coversAllParts() {
    return firstPart == 0 && equalities.size() >= index.definition().parts().size();
  }

  /**
   * Null if an index on an array cannot tell. It has no entry for a row without elements, so all of
   * it will not do.
   */
  @Nullable KeyRanges resolve(Value[] frame, Environment env) {
    List<byte[]> prefixes = List.of(new byte[0]);
    List<KeyRange> ranges = new ArrayList<>(1);
    int part = firstPart;
    for (KeyValues equality : equalities) {
      List<Value> values = equality.resolve(frame, env, index, part);
      if (values == null
          || (prefixes.size() > 1 && (long) prefixes.size() * values.size() > MAX_COMBINATIONS)) {
        prefixes.forEach(prefix -> ranges.add(KeyRange.prefixed(prefix)));
        return index.definition().isMultiValued()
            ? null
            : KeyRanges.of(index, ranges, false, false);
      }
      addNonNumbers(prefixes, part, ranges);
      prefixes = extend(prefixes, part++, values, env);
    }
    addNonNumbers(prefixes, part, ranges);
    boolean exact = looseParts.isEmpty();
    if (limits.isEmpty()) {
      prefixes.forEach(prefix -> ranges.add(KeyRange.prefixed(prefix)));
    } else {
      KeyRanges limited =
          withinLimits(
              part,
              (long) prefixes.size() * limits.size() <= Math.max(limits.size(), MAX_COMBINATIONS),
              frame,
              env);
      prefixes.forEach(
          prefix -> limited.ranges().forEach(range -> ranges.add(KeyRanges.after(prefix, range))));
      exact &= limited.exact();
    }
    return KeyRanges.of(index, ranges, coversAllParts() && looseParts.isEmpty(), exact);
  }

  static Value valueOf(Expr operand, Value[] frame, Environment env) {
    long held = env.heldBytes();
    Value value = Rounded.exactOf(operand).evaluate(frame, env);
    env.hold(held);
    return value;
  }

  private List<byte[]> extend(
      List<byte[]> prefixes, int part, List<Value> values, Environment env) {
    if (prefixes.size() == 1 && values.size() == 1) {
      return List.of(keyOf(prefixes.get(0), part, values.get(0)));
    }
    List<byte[]> longer = new ArrayList<>();
    long bytes = 0;
    for (byte[] prefix : prefixes) {
      for (Value value : values) {
        byte[] key = keyOf(prefix, part, value);
        // It becomes both ends of a range.
        bytes += 2 * Value.of(key).heapBytes();
        env.reserve(bytes);
        longer.add(key);
      }
    }
    return longer;
  }

  /** The keys that the limits allow, from their own part on. */
  private KeyRanges withinLimits(int part, boolean mayHaveGaps, Value[] frame, Environment env) {
    KeyRange range = beyond(part, Value.NULL, true, false);
    List<KeyRange> gaps = new ArrayList<>(0);
    boolean exact = true;
    for (KeyBound limit : limits) {
      env.checkpoint(1);
      if (limit.side == Side.PREFIX) {
        range =
            range.intersect(
                KeyRange.prefixed(index.startOf(part, valueOf(limit.operand, frame, env))));
        exact = false;
      } else if (limit.side == Side.EXCEPT) {
        IndexProbe probe =
            IndexProbe.forEquality(
                index.type(part), limit.operand, valueOf(limit.operand, frame, env), env);
        boolean known =
            mayHaveGaps
                && probe.fit() == IndexProbe.Fit.EXACT
                && index.canOrder(part, probe.value());
        if (known) {
          gaps.add(KeyRange.prefixed(keyOf(new byte[0], part, probe.value())));
        }
        exact &= known;
      } else if (limit.side != Side.NOT_NULL) {
        KeyRange allowed = allowedBy(limit, part, frame, env);
        range = allowed == null ? range : range.intersect(allowed);
        exact &= allowed != null;
      }
    }
    return new KeyRanges(
        index,
        KeyRanges.without(range, KeyRanges.of(index, gaps, false, true).ranges()),
        false,
        exact);
  }

  /** Null if the index is not in the order of the comparison. */
  private @Nullable KeyRange allowedBy(KeyBound limit, int part, Value[] frame, Environment env) {
    IndexProbe probe =
        IndexProbe.forRange(
            index.type(part), limit.operand, valueOf(limit.operand, frame, env), env);
    boolean lower = limit.side == Side.LOWER;
    return switch (index.canOrder(part, probe.value()) ? probe.fit() : IndexProbe.Fit.UNUSABLE) {
      case EXACT -> beyond(part, probe.value(), lower, limit.inclusive);
      case JUST_ABOVE -> beyond(part, probe.value(), lower, !lower);
      case BELOW_ALL -> lower ? KeyRange.ALL : KeyRanges.EMPTY;
      case ABOVE_ALL -> lower ? KeyRanges.EMPTY : KeyRange.ALL;
      case NO_MATCH -> KeyRanges.EMPTY;
      case UNUSABLE -> null;
    };
  }

  /**
   * In JSON's order only null comes before the numbers, and the empty string is next after them.
   */
  private void addNonNumbers(List<byte[]> prefixes, int part, List<KeyRange> ranges) {
    if (looseParts.get(part)) {
      for (byte[] prefix : prefixes) {
        ranges.add(KeyRange.prefixed(keyOf(prefix, part, Value.of(JsonValue.NULL))));
        ranges.add(KeyRanges.after(prefix, beyond(part, Value.of(JsonValue.of("")), true, true)));
      }
    }
  }

  /** The keys, from this part on, in which it is on one side of a value. */
  private KeyRange beyond(int part, Value value, boolean lower, boolean inclusive) {
    byte[] at = keyOf(new byte[0], part, value);
    boolean cutsStart = lower != index.keyParts().get(part).descending();
    byte[] edge = cutsStart == inclusive ? at : KeyRange.afterPrefix(at);
    if (edge == null) {
      return cutsStart ? KeyRanges.EMPTY : KeyRange.ALL;
    }
    return cutsStart ? new KeyRange(edge, null) : new KeyRange(new byte[0], edge);
  }

  private byte[] keyOf(byte[] prefix, int part, Value value) {
    KeyWriter key = new KeyWriter().appendKey(prefix);
    index.append(key, part, value);
    return key.toBytes();
  }
}
