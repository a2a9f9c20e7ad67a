package io.rowlock.query.exec;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.RowChange;
import io.rowlock.engine.tx.Attempt;
import io.rowlock.engine.tx.Condition;
import io.rowlock.engine.tx.Guard;
import io.rowlock.sql.convert.Coercions;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.Value;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The guard of one opening of a scan, and the condition that it tests others' writes against.
 *
 * <p>Other threads run the test, one at a time, in a private copy of the frame that keeps the
 * values which the scan's conditions take from outer rows.
 */
final class ScanGuard implements Condition {
  /** A write is taken to match if testing it costs more than this. */
  private static final long MAX_TEST_WORK = 1000;

  /**
   * The last row that a LIMIT took. Rows that would come after it are not guarded.
   *
   * @param order the sort above the scan, or null if there is none
   * @param place the row's key in the scanned index, which breaks ties
   */
  record Boundary(@Nullable SortKey order, byte[] sortKey, byte[] place) {}

  private final TableScan scan;
  private final TableScan.Guarding guarding;
  private final AccessPath.Keys keys;
  private final Value[] frame;
  private final Environment env;
  private final Attempt attempt;
  private final Guard guard;
  private @Nullable Boundary boundary;
  private long work;

  ScanGuard(
      Execution execution, TableScan scan, AccessPath.Keys keys, TableScan.Guarding guarding) {
    this.scan = scan;
    this.guarding = guarding;
    this.keys = keys;
    this.frame = execution.frame().clone();
    this.env = new SideEnvironment(execution.now(), execution.zone(), this::count);
    this.attempt = execution.attempt();
    this.guard = attempt.guard(scan.use.table().tree());
  }

  /** Makes sure that the scan missed no row, up to the boundary if there is one. */
  void settle(@Nullable Boundary last) {
    boundary = last;
    TableUse.Locking locking = requireNonNull(scan.use.locking());
    attempt.settle(guard, this, locking.mode(), locking.policy());
  }

  @Override
  public KeyRange range() {
    if (!keys.index().definition().isPrimary()) {
      return KeyRange.ALL;
    }
    byte[] from = keys.ranges().get(0).from();
    byte[] until = keys.ranges().get(keys.ranges().size() - 1).until();
    if (boundary == null || boundary.order != null) {
      return new KeyRange(from, until);
    }
    return scan.path.direction() == Direction.ASCENDING
        ? new KeyRange(from, KeyRange.after(boundary.place))
        : new KeyRange(boundary.place, until);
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
    }
  }

  private @Nullable List<Value> decisiveValuesIfMatching(byte[] key, byte @Nullable [] row) {
    if (row == null) {
      return null;
    }
    env.charge(row.length);
    int first = scan.use.firstSlot();
    scan.decoder.decode(row, frame, first);
    frame[scan.use.keySlot()] = Value.of(key);
    byte[] place = scan.placeOf(keys, frame);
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
    return scan.path.direction() == Direction.ASCENDING ? byPlace > 0 : byPlace < 0;
  }

  private void count(long units) {
    work += units;
    if (work > MAX_TEST_WORK) {
      throw ExecutionError.INTERRUPTED.error();
    }
  }
}
