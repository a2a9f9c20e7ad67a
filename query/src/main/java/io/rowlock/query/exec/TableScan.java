package io.rowlock.query.exec;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.row.Cursor;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.StoredRow;
import io.rowlock.engine.tx.View;
import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads the rows of one table that meet some conditions. It locks nothing. If the table's rows are
 * to be locked it reads the newest ones, and leaves the locking to the {@link LockingRead} above.
 */
public final class TableScan implements RowSource {
  final ScanPlan plan;
  final TableUse use;

  /** Null if phantoms are allowed. */
  final @Nullable ScanGuards guards;

  private final Execution execution;

  /** Those of each path, in this opening. */
  private final List<KeyRanges> resolved = new ArrayList<>(1);

  private int pathsBegun;

  private ScanPlan.Reading reading;
  private @Nullable View view;

  /** Null while it fetches rows by their whole primary keys. */
  private @Nullable Cursor cursor;

  /** The start of the last key whose row was fetched for others to share, and its values. */
  private byte @Nullable [] sharedPrefix;

  private Value[] sharedValues = {};

  private int fetched;

  private boolean passesLockedRows;

  public TableScan(Execution execution, ScanPlan plan) {
    this.execution = execution;
    this.plan = plan;
    use = plan.use();
    reading = plan.usual();
    guards =
        plan.guarding() == null
            ? null
            : new ScanGuards(execution, use, plan.guarding(), path().direction());
    execution.add(this);
  }

  @Override
  public void open() {
    view =
        use.locking() == null
            ? execution.plainView()
            : guards != null ? guards.view() : execution.openNewest();
    resolved.clear();
    for (AccessPath path : plan.paths()) {
      resolved.add(resolve(path));
    }
    if (guards != null) {
      guards.addOpening(resolved);
    }
    pathsBegun = 0;
    beginPath();
    if (use.isAssumptionBroken() && execution.isRunning()) {
      throw execution.attempt().restart();
    }
  }

  @Override
  public boolean next() {
    while (!(cursor == null ? nextByKey() : nextEntry(cursor))) {
      if (pathsBegun == resolved.size()) {
        return false;
      }
      beginPath();
    }
    return true;
  }

  @Override
  public void close() {
    if (view != null && use.locking() != null && guards == null) {
      execution.close(view);
    }
    view = null;
    cursor = null;
  }

  /** Its first, or only, one. */
  AccessPath path() {
    return plan.paths().get(0);
  }

  KeyRanges resolve(AccessPath path) {
    return path.resolve(use.table(), execution.frame(), execution);
  }

  /** Puts a version of a row into the frame. False if there is none, or it fails a condition. */
  boolean load(byte[] key, @Nullable StoredRow row) {
    if (row == null) {
      return false;
    }
    if (reading.keepsKey()) {
      execution.frame()[use.keySlot()] = Value.of(key);
      execution.frame()[use.commitSlot()] = Value.of(row.commit());
    }
    return load(row);
  }

  /**
   * For SKIP LOCKED. The rows that others hold are then not even read, which keeps a claim cheap
   * however many workers are ahead of it.
   */
  void passLockedRows() {
    passesLockedRows = true;
  }

  /** Where the path that it is reading first meets the row in the frame; null if it never does. */
  byte @Nullable [] currentPlace() {
    return keys().placeOf(use, execution.frame());
  }

  private KeyRanges keys() {
    return resolved.get(pathsBegun - 1);
  }

  private void beginPath() {
    AccessPath path = plan.paths().get(pathsBegun++);
    KeyRanges keys = keys();
    reading = keys.exact() ? plan.exact() : plan.usual();
    fetched = 0;
    sharedPrefix = null;

    if (path.leaps() != null) {
      cursor =
          new LeapingCursor(execution, requireNonNull(view), keys, path.direction(), path.leaps());
    } else {
      boolean byKeys = keys.whole() && keys.index().definition().isPrimary();
      cursor =
          byKeys ? null : RangesCursor.of(execution, requireNonNull(view), keys, path.direction());
    }
  }

  private boolean nextByKey() {
    KeyRanges keys = keys();
    Direction direction = plan.paths().get(pathsBegun - 1).direction();
    while (fetched < keys.ranges().size()) {
      execution.checkpoint(1);
      byte[] key = keys.get(fetched++, direction).from();
      if (load(key, requireNonNull(view).get(use.table().tree(), key)) && isNew()) {
        return true;
      }
    }
    return false;
  }

  private boolean nextEntry(Cursor entries) {
    IndexDefinition index = keys().index().definition();
    boolean primary = index.isPrimary();
    while (entries.next()) {
      execution.checkpoint(1);
      if ((primary ? loadRow(entries) : loadEntry(entries, index)) && isNew()) {
        if (entries instanceof LeapingCursor runs && endsRun(requireNonNull(path().leaps()))) {
          runs.leaveRun();
        }
        return true;
      }
      // Unless an entry was tested before its row was fetched, the frame has all that is tested.
      if (entries instanceof LeapingCursor runs
          && (reading.entry() == null || reading.row() == null)
          && !execution.holds(requireNonNull(path().leaps()).onRun())) {
        runs.leaveRun();
      }
    }
    return false;
  }

  private boolean loadRow(Cursor row) {
    if (!reading.keepsKey()) {
      return load(row.row());
    }
    return !isPassed(row.key()) && load(row.key(), row.row());
  }

  private boolean loadEntry(Cursor entry, IndexDefinition index) {
    if (reading.entry() != null) {
      reading.entry().decode(entry, execution.frame(), use.firstSlot());
      if (!execution.holds(reading.onEntry())) {
        return false;
      }
    }
    if (reading.row() == null) {
      return true;
    }
    ScanPlan.Sharing sharing = reading.sharing();
    if (sharing == null) {
      return fetch(entry, index);
    }
    byte[] key = entry.key();
    byte[] prefix = sharedPrefix;
    if (prefix != null && Arrays.mismatch(prefix, key) == prefix.length) {
      execution.restore(sharing.slots(), sharedValues);
    } else {
      fetch(entry, index);
      sharedPrefix = Arrays.copyOf(key, keys().index().lengthOfParts(key, sharing.parts()));
      sharedValues = execution.save(sharing.slots());
    }
    return true;
  }

  private boolean fetch(Cursor entry, IndexDefinition index) {
    byte[] key = entry.row().value();

    if (isPassed(key)) {
      return false;
    }
    StoredRow row = requireNonNull(view).get(use.table().tree(), key);
    if (row == null) {
      throw new IllegalStateException(
          "Index "
              + index.name()
              + " of "
              + use.table().definition().name()
              + " has an entry for no row");
    }
    // An index on an array meets a row once for each matching element. Only the first counts.
    return load(key, row) && (!index.isMultiValued() || Arrays.equals(entry.key(), currentPlace()));
  }

  private boolean load(StoredRow row) {
    execution.expect(row.value().length);
    requireNonNull(reading.row()).decode(row.value(), execution.frame(), use.firstSlot());
    return execution.holds(reading.onRow());
  }

  /** Whether no earlier path has given the row in the frame. */
  private boolean isNew() {
    for (int i = 0; i < pathsBegun - 1; i++) {
      if (resolved.get(i).placeOf(use, execution.frame()) != null) {
        return false;
      }
    }
    return true;
  }

  private boolean endsRun(AccessPath.Leaps leaps) {
    return leaps.onlyFirst()
        && (leaps.notNullSlot() < 0 || !execution.frame()[leaps.notNullSlot()].isNull());
  }

  private boolean isPassed(byte[] key) {
    return passesLockedRows
        && execution
            .attempt()
            .isBusy(LockKey.row(use.table().tree(), key), requireNonNull(use.locking()).mode());
  }
}
