package io.rowlock.engine.lock;

import java.util.List;

/** The answer to a request that is willing to wait. */
public sealed interface LockResult {
  /** The owner has the lock. */
  record Granted() implements LockResult {}

  /** The owner will be told when it has the lock, unless it cancels the wait first. */
  record Queued(LockWait ticket) implements LockResult {}

  /**
   * Waiting would never end, so the request was not queued.
   *
   * @param cycle starts with the requester; each waits for the next, and the last for the first
   * @param awaited what each of them waits for
   */
  record Deadlock(List<LockOwner> cycle, List<LockKey> awaited) implements LockResult {}
}
