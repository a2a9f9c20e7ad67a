package io.rowlock.engine.tx;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.lock.LockMode;
import io.rowlock.engine.lock.LockTable;
import io.rowlock.engine.row.TreeId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** A transaction's guards, by how long they are to last. */
final class HeldGuards {
  /**
   * Every write to a tree is tested against each of its guards, so a transaction gets this many on
   * one tree. The next one guards the whole tree.
   */
  static final int MAX_PER_TREE = 2048;

  private final Transaction owner;
  private final GuardTable table;
  private final LockTable locks;

  /** Of finished statements. */
  private final List<Guard> kept = new ArrayList<>();

  /** Of the statement's earlier attempts: they keep new disturbers out until it is done. */
  private final List<Guard> earlier = new ArrayList<>();

  private final List<Guard> current = new ArrayList<>();

  /** Of the kept and current guards. */
  private final Map<TreeId, Integer> counts = new HashMap<>();

  private final Map<TreeId, Guard> wholeTree = new HashMap<>();

  HeldGuards(Transaction owner, GuardTable table, LockTable locks) {
    this.owner = owner;
    this.table = table;
    this.locks = locks;
  }

  Guard open(TreeId tree) {
    Guard guard = wholeTree.get(tree);
    if (guard == null) {
      guard = table.open(owner, tree, counts.merge(tree, 1, Integer::sum) > MAX_PER_TREE);
      current.add(guard);
      if (guard.wholeTree) {
        wholeTree.put(tree, guard);
      }
    }
    return guard;
  }

  /** See {@link Guard#hold}. */
  List<LockKey> hold(Guard guard, Condition covered, Predicate<LockKey> seen) {
    if (guard.isHolding()) {
      return List.of();
    }
    if (!locks.tryLock(owner.owner(), guard.key, LockMode.EXCLUSIVE)) {
      throw new IllegalStateException("somebody holds the new guard " + guard.key);
    }
    return guard.hold(guard.wholeTree ? Condition.ANY_ROW : covered, seen);
  }

  /** The attempt will be repeated, and its guards stay for now in place of any older ones. */
  void carryOver() {
    if (!current.isEmpty()) {
      remove(earlier);
      uncount(current);
      current.forEach(Guard::makeProvisional);
      earlier.addAll(current);
      current.clear();
    }
  }

  void withdrawStatement() {
    uncount(current);
    remove(current);
    remove(earlier);
  }

  void endStatement() {
    remove(earlier);
    kept.addAll(current);
    current.clear();
  }

  void releaseAll() {
    withdrawStatement();
    remove(kept);
  }

  private void uncount(List<Guard> guards) {
    for (Guard guard : guards) {
      counts.merge(guard.tree, -1, Integer::sum);
      wholeTree.remove(guard.tree, guard);
    }
  }

  private void remove(List<Guard> guards) {
    if (guards.isEmpty()) {
      return;
    }
    table.remove(guards);
    guards.forEach(guard -> guard.lift(locks));
    guards.clear();
  }
}
