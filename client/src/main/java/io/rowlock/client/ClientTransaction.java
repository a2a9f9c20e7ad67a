package io.rowlock.client;

/**
 * A transaction. It belongs to the thread that began it: that thread's cache operations and SQL are
 * part of it, and only that thread may end it. It never moves to another connection.
 */
public interface ClientTransaction extends AutoCloseable {
  /**
   * Waits for the transaction's asynchronous operations, and commits. It ends the transaction even
   * if it fails.
   *
   * @throws CommitOutcomeUnknownException if the connection was lost before the answer came
   * @throws ClientException for any other failure
   */
  void commit();

  void rollback();

  /** Rolls back, unless the transaction has ended. */
  @Override
  void close();
}
