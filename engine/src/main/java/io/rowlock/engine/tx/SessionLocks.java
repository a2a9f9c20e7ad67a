package io.rowlock.engine.tx;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.lock.LockMode;
import io.rowlock.engine.lock.LockOwner;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The locks that a session holds itself, and that outlast its transactions. They stand in the one
 * lock table, so a deadlock through them is found like any other. Thread-safe.
 */
public final class SessionLocks implements AutoCloseable {
  private final TransactionManager manager;
  private final long connectionId;
  private final Set<LockKey> held = new HashSet<>(0);

  /** Made with the first lock, which most sessions never take. */
  private volatile @Nullable LockOwner owner;

  private boolean closed;

  public SessionLocks(TransactionManager manager, long connectionId) {
    this.manager = manager;
    this.connectionId = connectionId;
  }

  /** Takes the lock if that needs no wait. {@link Attempt#awaitForSession} waits. */
  public synchronized boolean tryLock(LockKey key, LockMode mode) {
    if (owner == null) {
      owner = LockOwner.ofSession(manager.forecast.nextId(), connectionId);
    }
    if (closed || !manager.locks().tryLock(owner, key, mode)) {
      return false;
    }
    held.add(key);
    return true;
  }

  public synchronized void releaseIf(Predicate<LockKey> unwanted) {
    for (Iterator<LockKey> keys = held.iterator(); keys.hasNext(); ) {
      LockKey key = keys.next();
      if (closed || unwanted.test(key)) {
        manager.locks().release(requireNonNull(owner), key);
        keys.remove();
      }
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    releaseIf(key -> true);
  }

  /** Null until it has asked for a lock. */
  public @Nullable LockOwner owner() {
    return owner;
  }

  /** Notes a lock that the table has granted after a wait. */
  synchronized void granted(LockKey key) {
    held.add(key);
    if (closed) {
      close();
    }
  }
}
