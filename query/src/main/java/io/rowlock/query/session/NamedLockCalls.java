package io.rowlock.query.session;

import io.rowlock.engine.tx.Attempt;
import io.rowlock.sql.convert.Coercions;
import io.rowlock.sql.value.Value;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;

/**
 * What one statement does with {@link NamedLocks}. It may run many times, so each attempt first
 * gives back what the one before took, and locks are released only when the statement has ended.
 */
final class NamedLockCalls {
  private static final int MAX_NAME_LENGTH = 64;
  private static final Duration RETRY = Duration.ofMillis(10);

  private final NamedLocks locks;
  private final NamedLocks.Holder own;
  private final long startNanos = System.nanoTime();
  private final List<String> taken = new ArrayList<>();
  private final List<String> released = new ArrayList<>();

  NamedLockCalls(Session session) {
    this.locks = session.database().connections().namedLocks;
    this.own = session.namedLocks;
  }

  void startOver() {
    own.release(taken);
    taken.clear();
    released.clear();
  }

  void end() {
    own.release(released);
  }

  /** A negative time-out is none. */
  Value take(Value given, Value seconds, Attempt attempt) {
    String name = nameOf(given);
    if (own.tryTake(name)) {
      taken.add(name);
      return Value.TRUE;
    }
    if (seconds.toDouble() >= 0
        && (double) (System.nanoTime() - startNanos) >= seconds.toDouble() * 1e9) {
      return Value.FALSE;
    }
    own.await(name);
    throw attempt.pause(RETRY);
  }

  /** 1 if the session had the lock, 0 if another has it, and otherwise NULL. */
  Value release(Value given) {
    String name = nameOf(given);
    if (stillHeld().contains(name)) {
      released.add(name);
      return Value.TRUE;
    }
    return holderOf(given).isNull() ? Value.NULL : Value.FALSE;
  }

  Value releaseAll() {
    List<String> names = stillHeld();
    released.addAll(names);
    return Value.of(names.size());
  }

  /** The id of the connection that has the lock, or NULL. */
  Value holderOf(Value given) {
    String name = nameOf(given);
    OptionalLong id = locks.connectionWith(name);
    return id.isEmpty() || (released.contains(name) && !stillHeld().contains(name))
        ? Value.NULL
        : Value.of(id.getAsLong());
  }

  private List<String> stillHeld() {
    List<String> names = own.held();
    released.forEach(names::remove);
    return names;
  }

  private static String nameOf(Value name) {
    if (name.isNull() || name.text().isEmpty() || name.text().length() > MAX_NAME_LENGTH) {
      throw SessionError.BAD_LOCK_NAME.error(Coercions.quoted(name));
    }
    return name.text().toLowerCase(Locale.ROOT);
  }
}
