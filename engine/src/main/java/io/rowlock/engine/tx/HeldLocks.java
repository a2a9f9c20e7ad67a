package io.rowlock.engine.tx;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.lock.LockMode;
import io.rowlock.engine.lock.LockOwner;
import io.rowlock.engine.lock.LockTable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A transaction's side of the lock table. It is what makes locks exact: a statement may collect
 * locks over several attempts, and ends with only those that its last attempt claimed.
 */
final class HeldLocks {
  /** What a lock costs on the heap besides its key, here and in the lock table. */
  private static final int OVERHEAD_BYTES = 200;

  private final LockTable table;
  private final LockOwner owner;
  private final Map<LockKey, HeldLock> held = new HashMap<>();

  /** Those that the running statement has taken or strengthened. */
  private final List<HeldLock> statement = new ArrayList<>();

  /** Those that only reserve an inserted key, oldest first. */
  private final List<HeldLock> reservations = new ArrayList<>();

  private int reservationsBeforeStatement;
  private long bytes;

  HeldLocks(LockTable table, LockOwner owner) {
    this.table = table;
    this.owner = owner;
  }

  int count() {
    return held.size();
  }

  /** An estimate of the heap that they take. */
  long bytes() {
    return bytes;
  }

  /** Whether the transaction or its running attempt has asked for the lock and not dropped it. */
  boolean needs(LockKey key) {
    HeldLock lock = held.get(key);
    return lock != null && lock.needed() != null;
  }

  /** Null if the lock cannot be had without waiting. */
  @Nullable Claim tryClaim(LockKey key, LockMode mode) {
    HeldLock lock = held.get(key);
    if (lock == null || !lock.grants(mode)) {
      lock = expect(key);
      if (!table.tryLock(owner, key, mode)) {
        drop(lock);
        return null;
      }
      granted(lock, mode);
    }
    Claim claim = new Claim(this, lock, lock.claimed);
    if (lock.listed) {
      lock.claimed = HeldLock.stronger(lock.claimed, mode);
    }
    return claim;
  }

  /** Notes a lock before the table is asked for it, so that no failure can leave it behind. */
  HeldLock expect(LockKey key) {
    HeldLock lock = held.get(key);
    if (lock == null) {
      lock = new HeldLock(key);
    }
    if (!lock.listed) {
      statement.add(lock);
      lock.listed = true;
      if (lock.kept == null) {
        bytes += sizeOf(lock);
        held.put(key, lock);
      }
    }
    return lock;
  }

  /** Notes that the table has granted it. It lasts only if an attempt claims it. */
  void granted(HeldLock lock, LockMode mode) {
    lock.granted = HeldLock.stronger(lock.granted, mode);
  }

  /** Gives back as much of the lock as is not needed. */
  void drop(HeldLock lock) {
    trim(lock);
    int last = statement.size() - 1;
    if (lock.granted == null && last >= 0 && statement.get(last) == lock) {
      statement.remove(last);
    }
  }

  /** The same, for a lock that was only waited for. */
  void release(LockKey key) {
    drop(requireNonNull(held.get(key)));
  }

  private void trim(HeldLock lock) {
    LockMode needed = lock.needed();
    if (needed == null && held.get(lock.key) == lock) {
      table.release(owner, lock.key);
      held.remove(lock.key);
      bytes -= sizeOf(lock);
    } else if (needed != null && needed != lock.granted) {
      table.downgrade(owner, lock.key, needed);
    }
    lock.granted = needed;
  }

  /** Frees what earlier attempts took and the last one did not claim. */
  void releaseUnclaimed() {
    statement.forEach(this::trim);
    statement.removeIf(lock -> lock.granted == null);
  }

  /** Withdraws the last attempt's claims. The locks stay, for the next attempt to claim again. */
  void forgetClaims() {
    statement.forEach(lock -> lock.claimed = null);
    reservations.subList(reservationsBeforeStatement, reservations.size()).clear();
  }

  /** Makes the last attempt's claims last, and frees the statement's other locks. */
  void endStatement() {
    for (HeldLock lock : statement) {
      trim(lock);
      lock.kept = lock.needed();
      lock.claimed = null;
      lock.listed = false;
    }
    statement.clear();
    reservationsBeforeStatement = reservations.size();
  }

  void addReservation(HeldLock lock) {
    reservations.add(lock);
  }

  int reservationCount() {
    return reservations.size();
  }

  /** Frees the keys of all but the first {@code count} inserts. Between statements only. */
  void releaseReservationsAfter(int count) {
    List<HeldLock> undone = reservations.subList(count, reservations.size());
    for (HeldLock lock : undone) {
      lock.kept = null;
      trim(lock);
    }
    undone.clear();
    reservationsBeforeStatement = count;
  }

  void releaseAll() {
    for (LockKey key : held.keySet()) {
      table.release(owner, key);
    }
    held.clear();
    statement.clear();
    reservations.clear();
    bytes = 0;
  }

  private static long sizeOf(HeldLock lock) {
    return (long) OVERHEAD_BYTES + lock.key.key().length;
  }
}
