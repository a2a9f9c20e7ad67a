package io.rowlock.engine.tx;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.lock.LockMode;
import java.time.Duration;

/** Unwinds a step that has to start again. */
final class Suspension extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** What has to happen first. */
  sealed interface Cause {}

  /** Nothing: what the step read is out of date. */
  record Stale() implements Cause {}

  /** The step must move to a worker that may handle values of this size. */
  record Heavy(long valueBytes) implements Cause {}

  /** Somebody else holds a lock. */
  record Locked(LockKey key, LockMode mode) implements Cause {}

  /** A guard of the step has to see how somebody's uncommitted write to this row ends. */
  record Unsettled(LockKey key, LockMode mode) implements Cause {}

  /** Somebody else's guard holds off a write. */
  record Guarded(LockKey guard) implements Cause {}

  /** The step asked to pause. */
  record Paused(Duration duration) implements Cause {}

  final transient Cause why;

  Suspension(Cause why) {
    super(null, null, false, false);
    this.why = why;
  }
}
