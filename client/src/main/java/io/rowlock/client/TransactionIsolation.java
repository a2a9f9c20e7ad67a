package io.rowlock.client;

/** What a transaction's reads promise. */
public enum TransactionIsolation {
  /** Each read gives the newest committed value. */
  READ_COMMITTED,
  /** A key that is read again has the same value. */
  REPEATABLE_READ,
  /** The same, and an optimistic transaction fails at commit if what it read has changed. */
  SERIALIZABLE
}
