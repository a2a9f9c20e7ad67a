package io.rowlock.query.exec;

import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.RowChange;
import io.rowlock.engine.tx.Condition;
import io.rowlock.sql.convert.Coercions;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.Value;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a scan looked for in one index, which its guard tests others' writes against.
 *
 * <p>It lasts as long as the transaction, so it refers to neither the scan nor its execution. Other
 * threads run the test, one at a time, in a frame of its own that has the statement's arguments.
 */
final class ScanCondition implements Condition {
  /** A write is taken to match if testing it costs more than this. */
  private static final long MAX_TEST_WORK = 1000;

  /**
   * The last row that a LIMIT took. Rows that would come after it are not guarded.
   *
   * @param order the sort above the scan, or null if there is none
   * @param place the row's key in the scanned index, which breaks ties
   */
  record Boundary(@Nullable SortKey order, byte[] sortKey, byte[] place) {}

  private final TableUse use;
  private final Probes probes;
  private final boolean ascending;
  private final ScanPlan.Guarding guarding;
  private final KeyRanges keys;
  private final Value[] frame;
  private final Environment env;
  private final long bytes;
  private final @Nullable Boundary boundary;
  private long work;

  ScanCondition(
      Execution execution,
      TableUse use,
      ScanPlan.Guarding guarding,
      KeyRanges keys,
      Direction direction,
      Probes probes,
      @Nullable Boundary boundary) {
    this.use = use;
    this.guarding = guarding;
    this.keys = keys;
    this.ascending = direction == Direction.ASCENDING;
    this.probes = probes;
    this.boundary = boundary;
    env = new SideEnvironment(execution.now(), execution.zone(), execution.modes(), this::count);
    Value[] source = execution.frame();
    frame = new Value[source.length];
    Arrays.fill(frame, Value.NULL);
    System.arraycopy(source, 0, frame, 0, execution.argumentCount());

    long size = guarding.bytes() + probes.bytes();
    for (Value value : frame) {
      size += Integer.BYTES + (value.isNull() ? 0 : value.heapBytes());
    }
    bytes = size;
  }

  static boolean allHold(List<Expr> conditions, Value[] frame, Environment env) {
    for (Expr condition : conditions) {
      if (!Coercions.isTrue(condition.evaluate(frame, env), env)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public Extent extent() {
    List<KeyRange> ranges = keys.ranges();
    if (boundary != null && boundary.order == null) {
      KeyRange read =
          ascending
              ? new KeyRange(new byte[0], KeyRange.after(boundary.place))
              : new KeyRange(boundary.place, null);
      ranges = ranges.stream().map(read::intersect).filter(range -> !range.isEmpty()).toList();
    }
    return new Extent(use.table().tree(), keys.index().tree(), ranges);
  }

  @Override
  public boolean mindsLosses() {
    return guarding.losses();
  }

  @Override
  public long bytes() {
    return bytes;
  }

  @Override
  public boolean disturbedBy(RowChange change) {
    work = 0;
    try {
      List<Value> after = decisiveValuesIfMatching(change.key(), change.after());
      if (after == null && !guarding.losses()) {
        return false;
      }
      return !Objects.equals(after, decisiveValuesIfMatching(change.key(), change.before()));
    } catch (RuntimeException undecided) {
      return true;
    } finally {
      clearRow();
    }
  }

  private @Nullable List<Value> decisiveValuesIfMatching(byte[] key, byte @Nullable [] row) {
    if (row == null) {
      return null;
    }
    env.charge(row.length);
    int first = use.firstSlot();
    guarding.decoder().decode(row, frame, first);
    frame[use.keySlot()] = Value.of(key);
    byte[] place = keys.placeOf(use, frame);
    return place == null
            || !allHold(guarding.local(), frame, env)
            || !probes.wouldFind(frame, env)
            || isPastBoundary(place)
        ? null
        : guarding.decisive().stream().mapToObj(column -> frame[first + column]).toList();
  }

  private boolean isPastBoundary(byte[] place) {
    if (boundary == null) {
      return false;
    }
    int order =
        boundary.order == null
            ? 0
            : Arrays.compareUnsigned(boundary.order.of(frame, env), boundary.sortKey);
    if (order != 0) {
      return order > 0;
    }
    int byPlace = Arrays.compareUnsigned(place, boundary.place);
    return ascending ? byPlace > 0 : byPlace < 0;
  }

  private void clearRow() {
    Arrays.fill(frame, use.firstSlot(), use.commitSlot() + 1, Value.NULL);
  }

  private void count(long units) {
    work += units;
    if (work > MAX_TEST_WORK) {
      throw ExecutionError.INTERRUPTED.error();
    }
  }
}
