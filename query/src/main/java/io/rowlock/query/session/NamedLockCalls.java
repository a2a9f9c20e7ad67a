package io.rowlock.query.session;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.lock.LockMode;
import io.rowlock.engine.lock.LockOwner;
import io.rowlock.engine.tx.Attempt;
import io.rowlock.sql.convert.Coercions;
import io.rowlock.sql.value.Value;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * What one statement does with the locks of GET_LOCK(). It may run many times, so each attempt
 * counts from what the session had before, and locks are released only when the statement has
 * ended.
 */
final class NamedLockCalls {
  /** That one session may hold, counting each time that it took one. */
  static final int MAX_HELD = 1000;

  private static final int MAX_NAME_LENGTH = 64;

  private final Session session;
  private final long startNanos = System.nanoTime();
  private List<LockKey> held;

  NamedLockCalls(Session session) {
    this.session = session;
    this.held = new ArrayList<>(session.namedLocks);
  }

  void startOver() {
    held = new ArrayList<>(session.namedLocks);
  }

  void end() {
    session.namedLocks = held;
    Set<LockKey> kept = new HashSet<>(held);
    session.locks.releaseIf(key -> key.space() == LockKey.Space.USER && !kept.contains(key));
  }

  /** A negative time-out is none. */
  Value take(Value name, Value seconds, Attempt attempt) {
    LockKey key = keyOf(name);
    if (held.size() == MAX_HELD) {
      throw SessionError.LIMIT_REACHED.error(MAX_HELD + " named locks");
    }
    if (session.locks.tryLock(key, LockMode.EXCLUSIVE)) {
      held.add(key);
      return Value.TRUE;
    }
    if (seconds.toDouble() < 0) {
      throw attempt.awaitForSession(key, LockMode.EXCLUSIVE, null);
    }
    long leftNanos = (long) (seconds.toDouble() * 1e9) - (System.nanoTime() - startNanos);
    if (leftNanos > 0) {
      throw attempt.awaitForSession(key, LockMode.EXCLUSIVE, Duration.ofNanos(leftNanos));
    }
    return Value.FALSE;
  }

  /** 1 if the session had the lock, 0 if another has it, and otherwise NULL. */
  Value release(Value name) {
    if (held.remove(keyOf(name))) {
      return Value.TRUE;
    }
    return holderOf(name).isNull() ? Value.NULL : Value.FALSE;
  }

  Value releaseAll() {
    int count = held.size();
    held.clear();
    return Value.of(count);
  }

  /** The id of the connection that has the lock, or NULL. */
  Value holderOf(Value name) {
    LockKey key = keyOf(name);
    LockOwner holder = session.database().transactions().locks().holderOf(key);
    boolean isReleased = holder == session.locks.owner() && !held.contains(key);
    return holder == null || isReleased ? Value.NULL : Value.of(holder.connectionId());
  }

  private static LockKey keyOf(Value name) {
    if (name.isNull() || name.text().isEmpty() || name.text().length() > MAX_NAME_LENGTH) {
      throw SessionError.BAD_LOCK_NAME.error(Coercions.quoted(name));
    }
    return LockKey.user(name.text().toLowerCase(Locale.ROOT).getBytes(UTF_8));
  }
}
