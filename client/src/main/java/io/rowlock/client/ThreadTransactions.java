package io.rowlock.client;

import static java.util.Objects.requireNonNull;

import io.rowlock.protocol.thin.Op;
import io.rowlock.protocol.thin.TransactionOptions;
import org.jspecify.annotations.Nullable;

/** Begins transactions, and sends each request in its thread's transaction or else by itself. */
final class ThreadTransactions implements ClientTransactions {
  private record Started(ServerConnection link, int id) {}

  private final Router router;

  @SuppressWarnings("ThreadLocalUsage") // A thread has a transaction on each client.
  private final ThreadLocal<@Nullable RemoteTransaction> bound;

  private final TransactionConcurrency defaultConcurrency;
  private final TransactionIsolation defaultIsolation;
  private final long defaultTimeout;
  private final @Nullable String label;

  ThreadTransactions(Router router, ClientTransactionConfiguration defaults) {
    this.router = router;
    this.bound = new ThreadLocal<>();
    this.defaultConcurrency = defaults.getDefaultTxConcurrency();
    this.defaultIsolation = defaults.getDefaultTxIsolation();
    this.defaultTimeout = defaults.getDefaultTxTimeout();
    this.label = null;
  }

  private ThreadTransactions(ThreadTransactions other, String label) {
    this.router = other.router;
    this.bound = other.bound;
    this.defaultConcurrency = other.defaultConcurrency;
    this.defaultIsolation = other.defaultIsolation;
    this.defaultTimeout = other.defaultTimeout;
    this.label = label;
  }

  static long checkTimeout(long millis) {
    if (millis < 0) {
      throw new IllegalArgumentException("A time-out cannot be negative: " + millis);
    }
    return millis;
  }

  @Override
  public ClientTransaction txStart() {
    return txStart(defaultConcurrency, defaultIsolation);
  }

  @Override
  public ClientTransaction txStart(
      TransactionConcurrency concurrency, TransactionIsolation isolation) {
    return txStart(concurrency, isolation, defaultTimeout);
  }

  @Override
  public ClientTransaction txStart(
      TransactionConcurrency concurrency, TransactionIsolation isolation, long timeout) {
    if (current() != null) {
      throw new IllegalStateException("This thread has a transaction already");
    }
    TransactionOptions options =
        new TransactionOptions(
            TransactionOptions.Concurrency.valueOf(concurrency.name()),
            TransactionOptions.Isolation.valueOf(isolation.name()),
            checkTimeout(timeout),
            label);
    Started started =
        send(new ClientRequest<>(
                Op.START_TRANSACTION,
                true,
                (link, out) -> options.write(out),
                (link, in) -> new Started(link, in.readInt())))
            .await();
    RemoteTransaction transaction = new RemoteTransaction(started.link, started.id, bound::remove);
    bound.set(transaction);
    return transaction;
  }

  @Override
  public ClientTransactions withLabel(String newLabel) {
    return new ThreadTransactions(this, requireNonNull(newLabel));
  }

  @Nullable RemoteTransaction current() {
    return bound.get();
  }

  <T extends @Nullable Object> PendingReply<T> send(ClientRequest<T> request) {
    RemoteTransaction transaction = current();
    return new PendingReply<>(
        transaction == null ? router.send(request) : transaction.send(request));
  }
}
