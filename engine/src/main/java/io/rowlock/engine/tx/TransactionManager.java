package io.rowlock.engine.tx;

import io.rowlock.engine.lock.LockOwner;
import io.rowlock.engine.lock.LockTable;
import io.rowlock.engine.row.TreeId;
import io.rowlock.engine.store.Store;
import io.rowlock.engine.thread.Workers;
import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.ScheduledExecutorService;

/** Starts the transactions of both protocols, over one store and one lock table. Thread-safe. */
public final class TransactionManager {
  private static final Duration LANE_PATIENCE = Duration.ofSeconds(2);

  final GuardTable guards = new GuardTable();
  final CommitObservers observers = new CommitObservers();
  final CommitForecast company = new CommitForecast();
  final MemoryBudget memory;

  private final Store store;
  private final Workers workers;
  private final Executor bulkLane;
  private final long hugeBytes;
  private final LockTable locks = new LockTable();

  private final TransactionCounts counts = new TransactionCounts();
  private volatile TransactionWatcher watcher = TransactionWatcher.NONE;

  /**
   * @param workers runs the steps that are too long for their home thread; never interrupted
   * @param memoryBytes the heap that open transactions may fill together, and so the most that one
   *     can have
   * @param hugeBytes work on larger values than this is done one task at a time
   */
  public TransactionManager(Store store, Workers workers, long memoryBytes, long hugeBytes) {
    this.bulkLane = new BulkLane(workers, LANE_PATIENCE);
    this.hugeBytes = hugeBytes;
    this.store = store;
    this.workers = workers;
    this.memory = new MemoryBudget(memoryBytes);
  }

  /**
   * @param home one thread, such as the connection's event loop
   * @param label the client's name for the transaction, or empty
   */
  public Transaction begin(ScheduledExecutorService home, long connectionId, String label) {
    return new Transaction(this, home, new LockOwner(company.begin(), connectionId, label));
  }

  /** Tells the observer of later commits to the tree, until the returned task is run. */
  public Runnable observe(TreeId tree, CommitObserver observer) {
    return observers.add(tree, observer);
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

  /** Where to run work on values of up to this size. */
  public Executor workersFor(long valueBytes) {
    return isHuge(valueBytes) ? bulkLane : workers;
  }

  boolean isHuge(long valueBytes) {
    return valueBytes > hugeBytes;
  }

  TransactionWatcher watcher() {
    return watcher;
  }
}
