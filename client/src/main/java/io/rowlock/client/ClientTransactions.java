package io.rowlock.client;

/** Begins transactions. A thread has one at a time on each client. */
public interface ClientTransactions {
  /** With the defaults of the client's {@link ClientTransactionConfiguration}. */
  ClientTransaction txStart();

  /** With the default time-out. */
  ClientTransaction txStart(TransactionConcurrency concurrency, TransactionIsolation isolation);

  /**
   * @param timeout in milliseconds from now, after which the server rolls it back; 0 for none
   */
  ClientTransaction txStart(
      TransactionConcurrency concurrency, TransactionIsolation isolation, long timeout);

  /** The same, giving each transaction a label that the server shows beside its locks. */
  ClientTransactions withLabel(String label);
}
