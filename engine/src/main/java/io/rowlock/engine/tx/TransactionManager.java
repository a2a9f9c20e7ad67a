package io.rowlock.engine.tx;

import io.rowlock.engine.lock.LockOwner;
import io.rowlock.engine.lock.LockTable;
import io.rowlock.engine.memory.MemoryAccount;
import io.rowlock.engine.store.Store;
import io.rowlock.engine.thread.Workers;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicLong;

/** Starts the transactions of all protocols, over one store and one lock table. Thread-safe. */
public final class TransactionManager {
  final AtomicLong lastTemporaryId = new AtomicLong();

  final GuardTable guards = new GuardTable();

  final CommitForecast forecast = new CommitForecast();

  private final Store store;
  private final Workers workers;

  private final LockTable locks = new LockTable();

  private final TransactionCounts counts = new TransactionCounts();
  private volatile TransactionWatcher watcher = TransactionWatcher.NONE;

  /**
   * @param workers runs the steps that are too long for their home thread
   */
  public TransactionManager(Store store, Workers workers) {
    this.store = store;
    this.workers = workers;
  }

  /**
   * @param home one thread, such as the connection's event loop
   * @param label the client's name for the transaction, or empty
   */
  public Transaction begin(
      ScheduledExecutorService home, MemoryAccount memory, long connectionId, String label) {
    return new Transaction(
        this, home, memory, new LockOwner(forecast.begin(), connectionId, label));
  }

  public void setWatcher(TransactionWatcher watcher) {
    this.watcher = watcher;
  }

  public TransactionCounts counts() {
    return counts;
  }

  public Store store() {
    return store;
  }

  public LockTable locks() {
    return locks;
  }

  public Workers workers() {
    return workers;
  }

  TransactionWatcher watcher() {
    return watcher;
  }
}
