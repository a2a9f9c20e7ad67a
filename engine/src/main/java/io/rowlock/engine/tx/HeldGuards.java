package io.rowlock.engine.tx;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.lock.LockMode;
import io.rowlock.engine.lock.LockOwner;
import io.rowlock.engine.lock.LockTable;
import io.rowlock.engine.row.RowChange;
import io.rowlock.engine.row.TreeId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/** A transaction's guards, by how long they are to last, and its statement's blocked writes. */
final class HeldGuards {
  private final LockOwner owner;
  private final GuardTable table;
  private final LockTable locks;

  /** Of finished statements, and after those of the running attempt. */
  private final List<Guard> guards = new ArrayList<>(2);

  private int keptCount;

  /** Of the statement's last attempt: they keep new disturbers out until it is done. */
  private final List<Guard> provisional = new ArrayList<>(0);

  /** How many of {@link #guards} each table has. */
  private final Map<TreeId, Integer> counts = new HashMap<>(2);

  /** Oldest first. Other transactions read it, and lift what causes a deadlock. */
  final Queue<BlockedWrite> blockedWrites = new ConcurrentLinkedQueue<>();

  private long bytes;

  HeldGuards(LockOwner owner, GuardTable table, LockTable locks) {
    this.owner = owner;
    this.table = table;
    this.locks = locks;
  }

  /** An estimate of the heap that they take. */
  long bytes() {
    return bytes;
  }

  boolean hasAnyOfAttempt() {
    return guards.size() > keptCount;
  }

  /** Starts to hold off writes. Null if a guard on the whole table does that already. */
  @Nullable Guard set(Condition condition, Condition.Extent extent) {
    int count = counts.getOrDefault(extent.table(), 0);
    if (count > Attempt.MAX_GUARDS_PER_TABLE) {
      return null;
    }
    if (count == Attempt.MAX_GUARDS_PER_TABLE) {
      condition = new Condition.AnyRow(extent.table());
      extent = condition.extent();
    }
    Guard guard = new Guard(owner, condition, extent, table.nextSerial());
    guards.add(guard);
    bytes += guard.bytes;
    counts.put(guard.table, count + 1);
    lockNew(guard.key);
    guard.entries.forEach(table.guards::add);
    return guard;
  }

  /** Keeps a write's place while it waits for a guard. */
  void block(RowChange change, LockOwner blocker) {
    for (BlockedWrite known : blockedWrites) {
      if (known.change.tree().equals(change.tree())
          && Arrays.equals(known.change.key(), change.key())) {
        known.blocker = blocker;
        return;
      }
    }
    BlockedWrite write = new BlockedWrite(change, table.nextSerial(), blocker);
    table.addProvisional(write.key, () -> unblock(write));
    lockNew(write.key);
    blockedWrites.add(write);
  }

  /** The attempt will be repeated, and its guards stay for now in place of any older ones. */
  void carryOver() {
    if (hasAnyOfAttempt()) {
      remove(provisional, 0);
      while (hasAnyOfAttempt()) {
        Guard guard = guards.get(guards.size() - 1);
        provisional.add(guard);
        guards.remove(guards.size() - 1);
        counts.merge(guard.table, -1, Integer::sum);
        table.addProvisional(guard.key, () -> lift(guard));
      }
    }
  }

  /** Lifts the guards of the running statement. Its blocked writes keep their places. */
  void withdraw() {
    for (int i = keptCount; i < guards.size(); i++) {
      counts.merge(guards.get(i).table, -1, Integer::sum);
    }
    remove(guards, keptCount);
    remove(provisional, 0);
  }

  void endStatement() {
    remove(provisional, 0);
    keptCount = guards.size();
    for (BlockedWrite write = blockedWrites.peek(); write != null; write = blockedWrites.peek()) {
      unblock(write);
    }
  }

  void releaseAll() {
    remove(guards, 0);
    endStatement();
  }

  private void lockNew(LockKey key) {
    if (!locks.tryLock(owner, key, LockMode.EXCLUSIVE)) {
      throw new IllegalStateException("somebody holds the new guard " + key);
    }
  }

  private void remove(List<Guard> list, int from) {
    for (int last = list.size() - 1; last >= from; last--) {
      lift(list.get(last));
      bytes -= list.remove(last).bytes;
    }
  }

  /** Ends the guard and wakes the writers behind it. Any thread may, any number of times. */
  private void lift(Guard guard) {
    for (int i = 0; i < guard.entries.size(); i++) {
      table.guards.remove(guard.entries.get(i));
    }
    locks.release(owner, guard.key);
    table.removeProvisional(guard.key);
  }

  /** As {@link #lift}. */
  private void unblock(BlockedWrite write) {
    locks.release(owner, write.key);
    table.removeProvisional(write.key);
    blockedWrites.remove(write);
  }
}
