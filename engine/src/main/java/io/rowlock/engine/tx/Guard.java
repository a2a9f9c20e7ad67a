package io.rowlock.engine.tx;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.lock.LockTable;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.RowChange;
import io.rowlock.engine.row.TreeId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Keeps phantoms out of a locking statement's result, in place of gap locks.
 *
 * <p>While the statement scans, the guard only <em>watches</em>: it notes every transaction that
 * has uncommitted writes or makes some, and holds nobody up. The statement then settles it with the
 * condition that it really covered. If none of those transactions' writes disturbs that condition,
 * the scan missed nothing, and from that moment the guard <em>holds</em>: a disturbing write waits.
 *
 * <p>Otherwise the statement waits for the disturber and runs again. Meanwhile this guard holds off
 * all but the known disturbers, so that a stream of inserts cannot starve the statement. It is then
 * only <em>provisional</em>: the next attempt brings a guard of its own, so this one is lifted
 * rather than let it cause a deadlock.
 *
 * <p>A writer publishes its change and then reads the guards; a guard is published and then reads
 * the writers. So at least one of them sees the other. The guard's monitor orders the rest.
 */
public final class Guard {
  /** Bounds the ended transactions that a long scan keeps alive. Past it, the scan runs again. */
  private static final int MAX_WATCHED = 10_000;

  final Transaction owner;
  final TreeId tree;
  final LockKey key;

  /** Whether it stands for everything that its owner will ask of this tree. */
  final boolean wholeTree;

  private @Nullable Condition condition;

  /** While watching, the writers seen. While holding, those that it lets pass. */
  private Set<Transaction> writers = new HashSet<>();

  private boolean overflowed;
  private boolean provisional;
  private boolean lifted;

  Guard(Transaction owner, TreeId tree, long serial, boolean wholeTree) {
    this.owner = owner;
    this.tree = tree;
    this.key = LockKey.guard(tree, serial);
    this.wholeTree = wholeTree;
  }

  synchronized void watch(Collection<Transaction> others) {
    writers.addAll(others);
    writers.remove(owner);
  }

  /** Whether another transaction's change, already published, has to wait. */
  synchronized boolean holdsOff(Transaction writer, RowChange change) {
    if (lifted) {
      return false;
    }
    if (condition != null) {
      return !writers.contains(writer)
          && condition.range().contains(change.key())
          && condition.disturbedBy(change);
    }
    if (writers.size() < MAX_WATCHED) {
      writers.add(writer);
    } else if (!writers.contains(writer)) {
      overflowed = true;
    }
    return false;
  }

  synchronized boolean isHolding() {
    return condition != null;
  }

  synchronized void makeProvisional() {
    provisional = true;
  }

  synchronized boolean isProvisional() {
    return provisional;
  }

  /** Ends the guard and wakes the writers behind it. Any thread may, any number of times. */
  void lift(LockTable locks) {
    boolean wasHolding;
    synchronized (this) {
      wasHolding = condition != null && !lifted;
      lifted = true;
    }
    if (wasHolding) {
      locks.release(owner.owner(), key);
    }
  }

  /** Whether more happened during the scan than the guard could follow. */
  synchronized boolean overflowed() {
    return overflowed;
  }

  /**
   * Starts to hold. The owner must have the guard's lock.
   *
   * @param seen the rows that the owner has locked, and so has read as they now are
   * @return a disturbed row for each transaction that the scan may have missed
   */
  synchronized List<LockKey> hold(Condition covered, Predicate<LockKey> seen) {
    List<LockKey> rows = new ArrayList<>(0);
    Set<Transaction> disturbers = new HashSet<>();
    for (Transaction writer : writers) {
      LockKey row = firstDisturbance(writer, covered, seen);
      if (row != null) {
        rows.add(row);
        disturbers.add(writer);
      }
    }
    condition = covered;
    writers = disturbers;
    return rows;
  }

  private @Nullable LockKey firstDisturbance(
      Transaction writer, Condition covered, Predicate<LockKey> seen) {
    for (PendingWrites state = writer.pending(); state != null; state = state.fallback()) {
      Iterator<RowChange> changes = state.rows().scan(tree, covered.range(), Direction.ASCENDING);
      while (changes.hasNext()) {
        RowChange change = changes.next();
        if (covered.disturbedBy(change)) {
          LockKey row = LockKey.row(tree, change.key());
          if (!seen.test(row)) {
            return row;
          }
        }
      }
    }
    return null;
  }
}
