package io.rowlock.engine.tx;

import io.rowlock.engine.lock.LockKey;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/** Where guards and writers find each other, by tree and key. Any thread may call it. */
final class GuardTable {
  final RangeIndex<Guard> guards = new RangeIndex<>();

  /** Each is here until its changes are in every new snapshot, or void. */
  final RangeIndex<Transaction> writers = new RangeIndex<>();

  private final AtomicLong serials = new AtomicLong();

  /** The locks that are given up to end a deadlock, each with the way to do that. */
  private final Map<LockKey, Runnable> provisional = new ConcurrentHashMap<>();

  long nextSerial() {
    return serials.incrementAndGet();
  }

  long lastSerial() {
    return serials.get();
  }

  void addProvisional(LockKey key, Runnable lift) {
    provisional.put(key, lift);
  }

  void removeProvisional(LockKey key) {
    provisional.remove(key);
  }

  /** Lifts a provisional lock that is among these. False if there is none. */
  boolean liftOneOf(List<LockKey> keys) {
    for (LockKey key : keys) {
      Runnable lift = provisional.get(key);
      if (lift != null) {
        lift.run();
        return true;
      }
    }
    return false;
  }
}
