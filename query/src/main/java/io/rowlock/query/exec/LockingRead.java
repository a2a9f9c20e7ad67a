package io.rowlock.query.exec;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.lock.LockMode;
import io.rowlock.engine.lock.WaitPolicy;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.StoredRow;
import io.rowlock.engine.tx.Claim;
import io.rowlock.query.spill.RowBuffer;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Locks the rows that a query block returns, and no others.
 *
 * <p>It sits above the joins, the filters and the sort, and applies LIMIT itself. So a row is
 * locked only when it is about to count, and one that is skipped does not count. The input reads
 * the newest rows, but one may change before its lock is granted: it is then read and tested again.
 *
 * <p>All rows are locked and the guards are set before the first row is passed on.
 *
 * <p>After a wait a statement runs again as a rule, which works out the order and the LIMIT afresh.
 * A long scan of one table with no LIMIT needs neither, and goes on at the row where it waited.
 */
public final class LockingRead extends SingleInputOperator {
  /**
   * How the input's rows are ordered.
   *
   * @param matters whether the query has an ORDER BY or a LIMIT, so that a row must keep its place
   * @param sort the key that orders them, or null if they come as one index has them
   * @param buffered whether they have all been read before the first is given
   * @param leader the scan whose row alone, with the sort key, says where a row comes; if any
   */
  public record Order(
      boolean matters, @Nullable SortKey sort, boolean buffered, @Nullable TableScan leader) {}

  private final List<TableScan> scans;
  private final @Nullable TableScan sole;
  private final Order order;
  private final RowLimit rowLimit;
  private final boolean locksSkippedRows;
  private final int[] slots;
  private final List<Claim> claims = new ArrayList<>(2);

  private boolean opensFirst;

  /** While it waits in place, the row that it waits for. */
  private Value @Nullable [] awaited;

  private @Nullable RowBuffer rows;
  private Iterator<Value[]> rest = Collections.emptyIterator();

  /**
   * @param scans those of the tables whose rows are locked
   * @param sole the scan, if the input is just that one, sorted or not
   * @param locksSkippedRows whether rows that OFFSET passes stay locked
   * @param slots those that make up a row
   */
  public LockingRead(
      Execution execution,
      RowSource input,
      List<TableScan> scans,
      @Nullable TableScan sole,
      Order order,
      RowLimit rowLimit,
      boolean locksSkippedRows,
      int[] slots) {
    super(execution, input);
    this.scans = scans;
    this.sole = sole;
    this.order = order;
    this.rowLimit = rowLimit;
    this.locksSkippedRows = locksSkippedRows;
    this.slots = slots;

    if (sole != null && !order.buffered && lockingOf(sole).policy() == WaitPolicy.SKIP) {
      sole.passLockedRows();
    }
  }

  @Override
  public void opensFirst() {
    opensFirst = true;
  }

  @Override
  public void open() {
    if (awaited != null) {
      readInput(requireNonNull(rows));
    } else {
      rows = new RowBuffer(execution.memory());
      if (rowLimit.count() > 0 && !readByKeys(rows)) {
        input.open();
        readInput(rows);
      }
    }
    rest = rows.iterator();
  }

  @Override
  public boolean next() {
    if (!rest.hasNext()) {
      return false;
    }
    execution.restore(slots, rest.next());
    return true;
  }

  @Override
  public void close() {
    if (rows != null) {
      rows.close();
    }
  }

  /**
   * Where the query names its rows by primary key, locks each key before it looks. That reads a row
   * once, and the lock on an absent key is all the guard that it needs.
   */
  private boolean readByKeys(RowBuffer found) {
    if (sole == null
        || sole.plan.paths().size() > 1
        || !sole.path().isKeyLookup()
        || order.sort != null
        || rowLimit.offset() > 0) {
      return false;
    }
    KeyRanges keys = sole.resolve(sole.path());
    if (!keys.whole()) {
      return false;
    }
    int count = keys.ranges().size();
    for (int i = 0; i < count && found.size() < rowLimit.count(); i++) {
      KeyRange range = keys.get(i, sole.path().direction());
      Claim claim = lock(sole, range.from());
      if (claim == null) {
        continue;
      }
      StoredRow row = execution.attempt().newest(sole.use.table().tree(), range.from());
      if (sole.load(range.from(), row)) {
        found.add(execution.save(slots));
      } else if (sole.guards == null) {
        claim.drop();
      } else if (row != null) {
        sole.guards.addOpening(List.of(new KeyRanges(keys.index(), List.of(range), true, false)));
        sole.guards.set(null);
        claim.drop();
      }
    }
    return true;
  }

  private void readInput(RowBuffer found) {
    boolean hasWaited = awaited != null;
    ScanCondition.Boundary boundary = null;
    long taken = 0;
    while (taken < rowLimit.end() && nextCandidate()) {
      ScanCondition.Boundary place = taken + 1 == rowLimit.end() ? boundaryAtCurrentRow() : null;
      if (!lockCurrentRow()) {
        dropClaims();
        continue;
      }
      boundary = place;
      if (++taken > rowLimit.offset()) {
        found.add(execution.save(slots));
      } else if (!locksSkippedRows) {
        dropClaims();
      }
      claims.clear();
    }
    input.close();
    for (TableScan scan : scans) {
      if (scan.guards != null) {
        scan.guards.set(scan == order.leader ? boundary : null);
      } else if (hasWaited) {
        // Nothing tells it what has come to match since its snapshot.
        execution.attempt().restartOnce();
      }
    }
    execution.attempt().requireNoPhantoms();
  }

  private boolean nextCandidate() {
    if (awaited == null) {
      return input.next();
    }
    System.arraycopy(awaited, 0, execution.frame(), 0, awaited.length);
    awaited = null;
    return true;
  }

  /** False if the row is skipped, or is no longer one of the result. */
  private boolean lockCurrentRow() {
    Value[] frame = execution.frame();
    for (TableScan scan : scans) {
      if (frame[scan.use.keySlot()].isNull()) {
        continue;
      }
      byte[] key = frame[scan.use.keySlot()].bytes();
      Claim claim = canWaitInPlace() ? lockInPlace(scan, key) : lock(scan, key);
      if (claim == null) {
        return false;
      }
      claims.add(claim);
      if (!isStillWanted(scan, key)) {
        return false;
      }
    }
    return true;
  }

  /** A changed row of a join may have other partners, and one that has moved other neighbours. */
  private boolean isStillWanted(TableScan scan, byte[] key) {
    StoredRow newest = execution.attempt().newest(scan.use.table().tree(), key);
    if (newest != null && newest.commit() == execution.frame()[scan.use.commitSlot()].toLong()) {
      return true;
    }
    if (sole == null) {
      throw execution.attempt().restart();
    }
    byte[] before = order.matters ? rank(sole) : null;
    boolean matches = sole.load(key, newest);
    if (matches && before != null && !Arrays.equals(before, rank(sole))) {
      throw execution.attempt().restart();
    }
    if (sole.guards != null) {
      sole.guards.noteReread(LockKey.row(sole.use.table().tree(), key), matches);
    }
    return matches;
  }

  private byte @Nullable [] rank(TableScan scan) {
    return order.sort != null ? order.sort.of(execution) : scan.currentPlace();
  }

  private ScanCondition.@Nullable Boundary boundaryAtCurrentRow() {
    byte[] place =
        order.leader == null || order.leader.guards == null ? null : order.leader.currentPlace();
    return place == null
        ? null
        : new ScanCondition.Boundary(
            order.sort, order.sort == null ? new byte[0] : order.sort.of(execution), place);
  }

  private @Nullable Claim lock(TableScan scan, byte[] key) {
    TableUse.Locking locking = lockingOf(scan);
    return execution
        .attempt()
        .lock(LockKey.row(scan.use.table().tree(), key), locking.mode(), locking.policy());
  }

  private boolean canWaitInPlace() {
    return opensFirst
        && sole != null
        && rowLimit.equals(RowLimit.ALL)
        && lockingOf(sole).policy() == WaitPolicy.WAIT
        && execution.attempt().canWaitInPlace();
  }

  /** After a wait the scan is out of date, so it waits only for a row that still matches. */
  private @Nullable Claim lockInPlace(TableScan scan, byte[] key) {
    LockKey row = LockKey.row(scan.use.table().tree(), key);
    LockMode mode = lockingOf(scan).mode();
    Claim claim = execution.attempt().lock(row, mode, WaitPolicy.SKIP);
    if (claim == null && isStillWanted(scan, key)) {
      awaited = execution.frame().clone();
      throw execution.pauseFor(row, mode);
    }
    return claim;
  }

  private void dropClaims() {
    while (!claims.isEmpty()) {
      claims.remove(claims.size() - 1).drop();
    }
  }

  private static TableUse.Locking lockingOf(TableScan scan) {
    return requireNonNull(scan.use.locking());
  }
}
