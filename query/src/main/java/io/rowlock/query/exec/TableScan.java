package io.rowlock.query.exec;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.row.Cursor;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.StoredRow;
import io.rowlock.engine.tx.View;
import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.query.table.RowDecoder;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.Value;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads the rows of one table that meet some conditions. It locks nothing. If the table's rows are
 * to be locked it reads the newest ones, and leaves the locking to the {@link LockingRead} above.
 */
public final class TableScan implements RowSource {
  /**
   * What a guard needs to know of a scan.
   *
   * @param conditions those of the scan that any thread can test on a row alone
   * @param decisive the columns that decide whether, and where, a row is in the block's result
   * @param losses whether a row that stops matching can bring other rows into the result
   * @param bytes the heap of the conditions and of the order
   */
  public record Guarding(List<Expr> conditions, BitSet decisive, boolean losses, long bytes) {}

  final TableUse use;
  final AccessPath path;
  final RowDecoder decoder;

  /** Null if phantoms are allowed. */
  final @Nullable ScanGuards guards;

  private final Execution execution;
  private final List<Expr> conditions;

  private AccessPath.@Nullable Keys keys;
  private @Nullable View view;
  private @Nullable Cursor cursor;
  private int rangesRead;
  private boolean passesLockedRows;

  /**
   * @param columns those that the statement reads
   * @param guarding null if phantoms are allowed
   */
  public TableScan(
      Execution execution,
      TableUse use,
      AccessPath path,
      BitSet columns,
      List<Expr> conditions,
      @Nullable Guarding guarding) {
    this.execution = execution;
    this.use = use;
    this.path = path;
    this.conditions = conditions;
    this.guards = guarding == null ? null : new ScanGuards(execution, this, guarding);
    this.decoder = use.table().decoder(columns);
    execution.onClose(this::forget);
  }

  @Override
  public void open() {
    keys = resolveKeys();
    rangesRead = 0;
    if (use.locking() == null) {
      view = execution.plainView();
    } else {
      view = execution.openNewest();
      if (guards != null) {
        guards.add(keys, view);
      }
    }
    if (use.isAssumptionBroken() && execution.isRunning()) {
      throw execution.attempt().restart();
    }
  }

  @Override
  public boolean next() {
    AccessPath.Keys wanted = requireNonNull(keys);
    View rows = requireNonNull(view);
    while (true) {
      execution.checkpoint(1);
      if (cursor != null && cursor.next()) {
        if (loadEntry(wanted, cursor, rows)) {
          return true;
        }
        continue;
      }
      int count = wanted.ranges().size();
      if (rangesRead == count) {
        return false;
      }
      KeyRange range =
          wanted
              .ranges()
              .get(path.direction() == Direction.ASCENDING ? rangesRead : count - 1 - rangesRead);
      rangesRead++;
      if (wanted.whole() && wanted.index().definition().isPrimary()) {
        if (load(range.from(), rows.get(use.table().tree(), range.from()))) {
          return true;
        }
      } else {
        cursor = rows.scan(wanted.index().tree(), range, path.direction());
      }
    }
  }

  @Override
  public void close() {
    if (view != null && use.locking() != null) {
      execution.close(view);
    }
    view = null;
    cursor = null;
  }

  @Override
  public PlanNode describe() {
    String kind = path.kind();
    String index = kind.equals("ALL") ? null : path.index().definition().name();
    String how =
        switch (kind) {
          case "ALL" -> "Table scan";
          case "index" -> "Index scan";
          case "range" -> "Index range scan";
          default -> "Index lookup";
        };
    String text =
        how
            + " on "
            + use.alias()
            + (index == null ? "" : " using " + index)
            + (path.direction() == Direction.DESCENDING ? " (reverse)" : "");
    return new PlanNode(
        text, new PlanNode.Access(use.alias(), kind, index, !conditions.isEmpty()), "", List.of());
  }

  public boolean locksRows() {
    return use.locking() != null;
  }

  AccessPath.Keys resolveKeys() {
    return path.resolve(execution, use.table());
  }

  /** Puts a version of a row into the frame. False if there is none, or it fails a condition. */
  boolean load(byte[] key, @Nullable StoredRow row) {
    if (row == null) {
      return false;
    }
    execution.expect(row.value().length);
    Value[] frame = execution.frame();
    decoder.decode(row.value(), frame, use.firstSlot());
    frame[use.keySlot()] = Value.of(key);
    frame[use.commitSlot()] = Value.of(row.commit());
    return execution.holds(conditions);
  }

  /**
   * For SKIP LOCKED. The rows that others hold are then not even read, which keeps a claim cheap
   * however many workers are ahead of it.
   */
  void passLockedRows() {
    passesLockedRows = true;
  }

  /**
   * Where the scan, as it was last opened, first meets the row in the frame; null if it never does.
   */
  byte @Nullable [] currentPlace() {
    return requireNonNull(keys).placeOf(use, execution.frame());
  }

  private boolean loadEntry(AccessPath.Keys wanted, Cursor entry, View rows) {
    IndexDefinition index = wanted.index().definition();
    byte[] key = index.isPrimary() ? entry.key() : entry.row().value();
    if (passesLockedRows && isLocked(key)) {
      return false;
    }
    if (index.isPrimary()) {
      return load(key, entry.row());
    }
    StoredRow row = rows.get(use.table().tree(), key);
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

  private boolean isLocked(byte[] key) {
    return execution
        .attempt()
        .isBusy(LockKey.row(use.table().tree(), key), requireNonNull(use.locking()).mode());
  }

  private void forget() {
    if (guards != null) {
      guards.clear();
    }
    keys = null;
    view = null;
    cursor = null;
  }
}
