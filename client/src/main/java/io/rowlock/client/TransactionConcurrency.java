package io.rowlock.client;

/** When a transaction takes its locks. */
public enum TransactionConcurrency {
  /** At commit. */
  OPTIMISTIC,
  /** As it goes. */
  PESSIMISTIC
}
