package io.rowlock.engine.tx;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.lock.LockMode;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Unwinds a step that cannot go on now. */
final class Suspension extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** What has to happen first. */
  sealed interface Cause {}

  /** The step has too much work for its home thread. */
  record Heavy() implements Cause {}

  /**
   * Somebody else holds a lock.
   *
   * @param inPlace whether the step will go on where it is, instead of starting again
   */
  record Locked(LockKey key, LockMode mode, boolean inPlace) implements Cause {}

  /** What the step read is out of date, or may be once the uncommitted writes to these rows end. */
  record Stale(Map<LockKey, LockMode> rows) implements Cause {}

  /** The step has to let a guard or a blocked write go first. */
  record Guarded(LockKey awaited) implements Cause {}

  /**
   * Somebody else holds a lock that the step wants for its session.
   *
   * @param limit after which the step runs again without it; null for none
   */
  record SessionLocked(LockKey key, LockMode mode, @Nullable Duration limit) implements Cause {}

  /** The step asked to pause. */
  record Paused(Duration duration) implements Cause {}

  final transient Cause why;

  Suspension(Cause why) {
    super(null, null, false, false);
    this.why = why;
  }
}
