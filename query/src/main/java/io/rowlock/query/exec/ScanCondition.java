package io.rowlock.query.exec;

import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.RowChange;
import io.rowlock.engine.tx.Condition;
import io.rowlock.query.table.RowDecoder;
import io.rowlock.sql.convert.Coercions;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.Value;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What one opening of a scan looked for, which its guard tests others' writes against.
 *
 * <p>It lasts as long as the transaction, so it refers to neither the scan nor its execution. Other
 * threads run the test, one at a time, in a private copy of the frame that keeps the values which
 * the scan's conditions take from outer rows.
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
  private final RowDecoder decoder;
  private final boolean ascending;
  private final TableScan.Guarding guarding;
  private final AccessPath.Keys keys;
  private final Value[] frame;
  private final Environment env;
  private final long bytes;
  private @Nullable Boundary boundary;
  private long work;

  /**
   * @param previous that of the same scan's last opening, which has counted what the two share
   */
  ScanCondition(
      Execution execution,
      TableScan scan,
      AccessPath.Keys keys,
      TableScan.Guarding guarding,
      @Nullable ScanCondition previous) {
    this.use = scan.use;
    this.decoder = scan.decoder;
    this.ascending = scan.path.direction() == Direction.ASCENDING;
    this.guarding = guarding;
    this.keys = keys;
    this.frame = execution.frame().clone();
    this.env =
        new SideEnvironment(execution.now(), execution.zone(), execution.modes(), this::count);
    clearRow();
    this.bytes = sizeBeside(previous);
  }

  /** Before it is guarded. */
  void limitTo(@Nullable Boundary last) {
    boundary = last;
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
    decoder.decode(row, frame, first);
    frame[use.keySlot()] = Value.of(key);
    byte[] place = keys.placeOf(use, frame);
    if (place == null) {
      return null;
    }
    for (Expr condition : guarding.conditions()) {
      if (!Coercions.isTrue(condition.evaluate(frame, env), env)) {
        return null;
      }
    }
    return isPastBoundary(place)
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

  @SuppressWarnings("ReferenceEquality") // The same value takes no more heap.
  private long sizeBeside(@Nullable ScanCondition previous) {
    long size = (previous == null ? guarding.bytes() : 0) + (long) Integer.BYTES * frame.length;
    for (int slot = 0; slot < frame.length; slot++) {
      if (!frame[slot].isNull() && (previous == null || frame[slot] != previous.frame[slot])) {
        size += frame[slot].heapBytes();
      }
    }
    return size;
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
