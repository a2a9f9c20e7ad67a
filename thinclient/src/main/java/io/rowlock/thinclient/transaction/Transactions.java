package io.rowlock.thinclient.transaction;

import io.rowlock.engine.memory.Reservation;
import io.rowlock.protocol.thin.CacheHeader;
import io.rowlock.protocol.thin.Status;
import io.rowlock.protocol.thin.TransactionOptions;
import io.rowlock.thinclient.reply.Refusal;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The transactions of one connection, by their ids. For that connection's thread. */
public final class Transactions {
  /** As in Ignite. */
  private static final int MAX_OPEN = 100;

  /** A label is kept with the transaction's locks, and shown in messages. */
  private static final int MAX_LABEL_LENGTH = 1024;

  /** Each may write a little without asking the budget for transactions. */
  private static final int KEPT_BYTES = 4096;

  private final Runner runner;
  private final Reservation memory;
  private final Map<Integer, ThinTransaction> open = new HashMap<>();
  private int lastId;

  public Transactions(Runner runner, Reservation memory) {
    this.memory = memory;
    this.runner = runner;
  }

  /** For requests that take no part in transactions. */
  public Runner runner() {
    return runner;
  }

  public int start(TransactionOptions options) {
    runner.caches.state().require(false);
    if (open.size() >= MAX_OPEN) {
      throw new Refusal(
          Status.TOO_MANY_TRANSACTIONS,
          "Active transactions per connection limit ("
              + MAX_OPEN
              + ") exceeded. To start a new transaction, end one of the others");
    }
    String label = options.label();
    if (options.timeoutMillis() < 0 || (label != null && label.length() > MAX_LABEL_LENGTH)) {
      throw Refusal.failed(
          "A transaction's timeout cannot be negative, nor its label longer than %d characters",
          MAX_LABEL_LENGTH);
    }
    memory.add(KEPT_BYTES);
    do {
      lastId = lastId == Integer.MAX_VALUE ? 1 : lastId + 1;
    } while (open.containsKey(lastId));
    open.put(lastId, new ThinTransaction(runner, options));
    return lastId;
  }

  /** The id is gone at once. */
  public CompletableFuture<?> commit(int id) {
    ThinTransaction transaction = require(id);
    open.remove(id);
    memory.add(-KEPT_BYTES);
    return transaction.commit();
  }

  /** An unknown id is no error: clients roll back after every commit. */
  public void rollback(int id) {
    ThinTransaction transaction = open.remove(id);
    if (transaction != null) {
      transaction.rollback();
      memory.add(-KEPT_BYTES);
    }
  }

  /** The transaction that a request names, if it names one. */
  public @Nullable ThinTransaction of(CacheHeader header) {
    Integer id = header.transactionId();
    return id == null ? null : require(id);
  }

  /** Runs a request in its transaction, or else alone. */
  public <T> CompletableFuture<T> run(CacheRequest<T> request) {
    ThinTransaction transaction = of(request.header());
    return transaction == null ? runner.run(request) : transaction.run(request);
  }

  public void close() {
    runner.close();
    open.values().forEach(ThinTransaction::rollback);
    open.clear();
  }

  private ThinTransaction require(int id) {
    ThinTransaction transaction = open.get(id);
    if (transaction == null) {
      throw new Refusal(Status.NO_SUCH_TRANSACTION, "Transaction with id " + id + " not found.");
    }
    return transaction;
  }
}
