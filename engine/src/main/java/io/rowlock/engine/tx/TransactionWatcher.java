package io.rowlock.engine.tx;

import io.rowlock.engine.lock.LockResult;

/** Is told what operators want to know. Any thread calls it; it must be quick and not throw. */
public interface TransactionWatcher {
  TransactionWatcher NONE = new TransactionWatcher() {};

  /** A commit that wrote something has become durable, so long after it was asked for. */
  default void committed(long nanos) {}

  /** The first of the cycle is about to be rolled back. */
  default void deadlocked(LockResult.Deadlock deadlock) {}
}
