package io.rowlock.client;

import static java.util.Objects.requireNonNull;

/** What {@link ClientTransactions#txStart()} uses. A client copies it when it connects. */
public final class ClientTransactionConfiguration {
  public static final TransactionConcurrency DFLT_TX_CONCURRENCY =
      TransactionConcurrency.PESSIMISTIC;
  public static final TransactionIsolation DFLT_TX_ISOLATION = TransactionIsolation.REPEATABLE_READ;
  public static final long DFLT_TRANSACTION_TIMEOUT = 0;

  private TransactionConcurrency concurrency = DFLT_TX_CONCURRENCY;
  private TransactionIsolation isolation = DFLT_TX_ISOLATION;
  private long timeout = DFLT_TRANSACTION_TIMEOUT;

  public TransactionConcurrency getDefaultTxConcurrency() {
    return concurrency;
  }

  public ClientTransactionConfiguration setDefaultTxConcurrency(
      TransactionConcurrency concurrency) {
    this.concurrency = requireNonNull(concurrency);
    return this;
  }

  public TransactionIsolation getDefaultTxIsolation() {
    return isolation;
  }

  public ClientTransactionConfiguration setDefaultTxIsolation(TransactionIsolation isolation) {
    this.isolation = requireNonNull(isolation);
    return this;
  }

  /** In milliseconds; 0 for none. */
  public long getDefaultTxTimeout() {
    return timeout;
  }

  public ClientTransactionConfiguration setDefaultTxTimeout(long timeout) {
    this.timeout = ThreadTransactions.checkTimeout(timeout);
    return this;
  }
}
