package io.rowlock.engine.tx;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.lock.LockOwner;
import io.rowlock.engine.memory.MemoryAccount;
import io.rowlock.engine.memory.MemoryUse;
import io.rowlock.engine.memory.Reservation;
import io.rowlock.engine.store.Change;
import io.rowlock.engine.store.Snapshot;
import io.rowlock.engine.thread.Cleanup;
import io.rowlock.engine.thread.Futures;
import io.rowlock.engine.tx.TransactionException.Reason;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One transaction, of any protocol. Which snapshot a read uses and which rows it locks is up to its
 * steps; the transaction keeps what they wrote and locked until it ends.
 *
 * <p>It belongs to one thread, its <em>home</em>: every public method is called there and every
 * future completes there. It runs one statement at a time.
 */
public final class Transaction {
  private static final Logger LOG = LoggerFactory.getLogger(Transaction.class);

  private static final CompletableFuture<?> DONE = CompletableFuture.completedFuture(null);

  final TransactionManager manager;
  final ScheduledExecutorService home;
  final HeldLocks locks;
  final MemoryAccount account;
  final Reservation memory;

  private final LockOwner owner;
  private volatile @Nullable HeldGuards guards;
  private @Nullable WrittenKeys writtenKeys;
  private @Nullable Snapshot stable;

  private boolean muted;

  /** The locks of the session that it works for, if it has one. */
  @Nullable SessionLocks session;

  /** Takes the place of a statement's time limit while it waits for what a session has locked. */
  @Nullable Duration sessionWaitLimit;

  /** Those of the session that it works for, if that has any. */
  @Nullable TemporaryTrees temporaryTrees;

  /** What its frontend holds for it, apart from its writes and locks. */
  long outsideBytes;

  /** Other transactions' guards read it, also after the commit. */
  private volatile PendingWrites pending = PendingWrites.NOTHING;

  private @Nullable StatementRun<?> running;

  /** Why the running statement is to stop. Read by the worker that runs it. */
  private volatile @Nullable TransactionException cancellation;

  private long commitNumber;
  private boolean open = true;
  private CompletableFuture<?> released = DONE;
  private @Nullable TransactionException abortion;

  // By System.nanoTime.
  private final long beganNanos = System.nanoTime();
  private long usedNanos = beganNanos;

  /** The fetches of its results that are under way. */
  private int fetches;

  // Its place in its connection's group, while it is open.
  @Nullable TransactionGroup group;
  @Nullable Transaction older;
  @Nullable Transaction newer;

  Transaction(
      TransactionManager manager,
      ScheduledExecutorService home,
      MemoryAccount account,
      LockOwner owner) {
    this.manager = manager;
    this.home = home;
    this.owner = owner;
    this.locks = new HeldLocks(manager.locks(), owner);
    this.account = account;
    this.memory = account.open(MemoryUse.TRANSACTION);
  }

  public LockOwner owner() {
    return owner;
  }

  /** False once it is committing, or has been rolled back, as a deadlock's victim too. */
  public boolean isOpen() {
    return open;
  }

  public Duration age() {
    return Duration.ofNanos(System.nanoTime() - beganNanos);
  }

  /** For how long it has run no statement and given no rows. Zero while it does either. */
  public Duration idleTime() {
    return running != null || fetches > 0
        ? Duration.ZERO
        : Duration.ofNanos(System.nanoTime() - usedNanos);
  }

  /** The locks that it holds; a moment behind while a worker runs its statement. */
  public int lockCount() {
    return locks.count();
  }

  /** Keeps it from counting as idle until the fetch, which completes at home, has ended. */
  public <T> CompletableFuture<T> fetching(CompletableFuture<T> fetch) {
    fetches++;
    return fetch.whenComplete(
        (rows, failure) -> {
          fetches--;
          usedNanos = System.nanoTime();
        });
  }

  /**
   * Runs a statement, at once as far as it can. One that fails leaves no write and no lock.
   *
   * @param waitLimit for all its waits for one lock, or null for none
   */
  public <T extends @Nullable Object> CompletableFuture<T> execute(
      @Nullable Duration waitLimit, Step<T> step) {
    if (!open) {
      return CompletableFuture.failedFuture(ended());
    }
    requireIdle();
    StatementRun<T> run = new StatementRun<>(this, step, waitLimit);
    running = run;
    run.run();
    return run.result;
  }

  /** Keeps its commit from the followers of its trees. */
  public void mute() {
    muted = true;
  }

  /**
   * Says whose statements it runs from now on. While either of the two waits, so does the other.
   *
   * @param waitLimit for a lock that another session holds, which may outlast many transactions
   */
  public void workFor(SessionLocks locksOfSession, Duration waitLimit) {
    session = locksOfSession;
    sessionWaitLimit = waitLimit;
    LockOwner sessionOwner = locksOfSession.owner();
    if (sessionOwner != null) {
      owner.workFor(sessionOwner);
    }
  }

  /** Lets its later statements use their session's temporary trees. */
  public void use(TemporaryTrees trees) {
    temporaryTrees = trees;
  }

  /** Fails the running statement, if there is one and it is not too late. */
  public void cancelStatement() {
    interrupt(new TransactionException(Reason.CANCELLED, "The statement was cancelled"));
  }

  public Savepoint savepoint() {
    requireIdle();
    publish(pending.withFallback(pending));
    return new Savepoint(pending, locks.reservationCount());
  }

  /**
   * Undoes the writes since the savepoint, and voids later savepoints. Locks stay, but for those on
   * the keys of undone inserts.
   */
  public CompletableFuture<?> rollbackTo(Savepoint savepoint) {
    requireIdle();
    if (!open) {
      return DONE;
    }
    publish(savepoint.state);
    return execute(
        null,
        attempt -> {
          attempt.work(locks.reservationCount() - savepoint.reservations);
          locks.releaseReservationsAfter(savepoint.reservations);
          return true;
        });
  }

  /** Says that neither this savepoint nor a later one will be returned to. */
  public void release(Savepoint savepoint) {
    requireIdle();
    publish(pending.releasedTo(requireNonNull(savepoint.state.fallback()).fallback()));
  }

  /** That of its commit once it has been answered, or 0 if it has written nothing. */
  public long commitNumber() {
    return commitNumber;
  }

  /** Completes once the writes are durable and visible, and the locks are free. */
  public CompletableFuture<@Nullable Void> commit() {
    if (!open) {
      return CompletableFuture.failedFuture(ended());
    }
    requireIdle();
    close();
    if (pending.isEmpty() && !isLarge()) {
      finishCommit();
      return CompletableFuture.completedFuture(null);
    }
    Ending ending = new Ending();
    usedNanos = System.nanoTime();
    runBySize(() -> submit(ending));
    return ending.done;
  }

  /**
   * Ends the transaction, failing its running statement. Does nothing once it has ended. A large
   * one frees its locks on a worker: see {@link #released}.
   */
  public void rollback() {
    if (!open) {
      return;
    }
    close();
    manager.counts().rollbacks.increment();
    if (running == null) {
      discard();
    } else {
      interrupt(ended());
    }
  }

  /**
   * Rolls it back on behalf of somebody other than its client. Its running statement, every later
   * one and its commit fail with this explanation.
   */
  public void abort(String explanation) {
    if (open) {
      abortion = new TransactionException(Reason.ABORTED, explanation);
      rollback();
    }
  }

  /** Completes once a rollback that is under way has freed the locks. */
  public CompletableFuture<?> released() {
    return released;
  }

  /** Null unless it was {@linkplain #abort aborted}. */
  public @Nullable TransactionException abortion() {
    return abortion;
  }

  private void close() {
    open = false;
    if (group != null) {
      group.remove(this);
    }
  }

  private void submit(Ending ending) {
    CompletableFuture<Long> commit;
    try {
      pending = pending.withFallback(null);
      List<Change> changes = pending.changes();
      if (changes.isEmpty()) {
        ending.run();
        return;
      }
      int expected = manager.locks().hasWaiters() ? 1 : manager.forecast.expected();
      commit = manager.store().commitLog().submit(changes, expected, muted);
    } catch (RuntimeException | Error failure) {
      ending.failure = failure;
      ending.run();
      return;
    }
    // From here on only the log can say whether it has failed.
    Cleanup.run(commit, ending, (outcome, then) -> Futures.detach(outcome.handle(then)));
  }

  /** Frees the locks and then answers at home. It is made beforehand, so neither needs the heap. */
  private final class Ending implements Runnable, BiFunction<Long, @Nullable Throwable, Boolean> {
    final CompletableFuture<@Nullable Void> done = new CompletableFuture<>();
    @Nullable Throwable failure;
    private final Runnable answer = this::answer;

    /** The commit log has answered. */
    @Override
    public Boolean apply(Long commit, @Nullable Throwable refusal) {
      failure = refusal;
      try {
        if (refusal == null) {
          commitNumber = commit;
          manager.watcher().committed(System.nanoTime() - usedNanos);
        }
      } finally {
        runBySize(this);
      }
      return true;
    }

    @Override
    public void run() {
      if (failure == null) {
        finishCommit();
      } else {
        releaseAll();
      }
      goHome(answer);
    }

    private void answer() {
      if (failure == null) {
        done.complete(null);
      } else {
        done.completeExceptionally(failure);
      }
    }
  }

  private void discard() {
    pending = PendingWrites.NOTHING;
    if (isLarge()) {
      Ending ending = new Ending();
      released = ending.done;
      runBySize(ending);
    } else {
      releaseAll();
    }
  }

  /** The store has its part, if it had any. After a rollback nothing is pending. */
  private void finishCommit() {
    Cleanup.run(this, Transaction::keepTemporaryRows);
    releaseAll();
  }

  private void keepTemporaryRows() {
    TemporaryRows written = pending.temporary();
    if (written != null) {
      requireNonNull(temporaryTrees).commit(written);
    }
  }

  private void releaseAll() {
    Cleanup.run(this, Transaction::release);
  }

  /** Writers leave first: whoever gets one of these locks must not find the write still pending. */
  private void release() {
    manager.forecast.end(owner.id());
    if (writtenKeys != null) {
      writtenKeys.removeAll();
    }
    pending = PendingWrites.NOTHING;
    HeldGuards held = guards;
    if (held != null) {
      held.releaseAll();
    }
    locks.releaseAll();
    memory.close();
    if (temporaryTrees != null) {
      temporaryTrees.trim();
    }
    if (stable != null) {
      stable.close();
    }
  }

  /** Keeps work that grows with the transaction off the event loops and the committer. */
  void runBySize(Runnable task) {
    if (isLarge()) {
      try {
        manager.workers().priority().execute(task);
        return;
      } catch (RejectedExecutionException | OutOfMemoryError noWorker) {
        // It is better to hold up this thread than to leave the locks behind.
      }
    }
    task.run();
  }

  boolean isLarge() {
    return locks.count() + guardBytes() / Guard.OVERHEAD_BYTES > WorkMeter.HOME_BUDGET;
  }

  private void interrupt(TransactionException why) {
    if (running != null) {
      cancellation = why;
      running.interrupt(why);
    }
  }

  private void requireIdle() {
    if (running != null) {
      throw new IllegalStateException(owner + " is running a statement");
    }
  }

  private TransactionException ended() {
    return abortion != null
        ? abortion
        : new TransactionException(Reason.ENDED, "The transaction has ended");
  }

  PendingWrites pending() {
    return pending;
  }

  void publish(PendingWrites state) {
    pending = state;
  }

  WrittenKeys writtenKeys() {
    if (writtenKeys == null) {
      writtenKeys = new WrittenKeys(this, manager.guards.writers);
    }
    return writtenKeys;
  }

  /** Any thread may look at them. */
  Collection<BlockedWrite> blockedWrites() {
    HeldGuards held = guards;
    return held == null ? List.of() : held.blockedWrites;
  }

  @Nullable LockOwner sessionOwner() {
    return session == null ? null : session.owner();
  }

  HeldGuards guards() {
    HeldGuards held = guards;
    if (held == null) {
      held = new HeldGuards(owner, manager.guards, manager.locks());
      guards = held;
    }
    return held;
  }

  Snapshot stableSnapshot() {
    if (stable == null) {
      stable = manager.store().snapshot();
    }
    return stable;
  }

  long bytes() {
    return pending.bytes() + locks.bytes() + guardBytes() + outsideBytes;
  }

  private long guardBytes() {
    HeldGuards held = guards;
    return held == null ? 0 : held.bytes();
  }

  @Nullable TransactionException cancellation() {
    return cancellation;
  }

  void checkNotCancelled() {
    TransactionException why = cancellation;
    if (why != null) {
      throw why;
    }
  }

  /** Keeps what the last attempt claimed, and frees whatever else the statement took. */
  void endStatement() {
    HeldGuards held = guards;
    if (held != null) {
      held.endStatement();
    }
    locks.endStatement();
    memory.resize(Math.min(memory.bytes(), bytes()));
  }

  /** Frees all that the statement took. */
  void withdrawStatement() {
    HeldGuards held = guards;
    if (held != null) {
      held.withdraw();
    }
    locks.forgetClaims();
    endStatement();
  }

  void statementDone() {
    running = null;
    cancellation = null;
    usedNanos = System.nanoTime();
    if (!open) {
      discard();
    }
  }

  void goHome(Runnable task) {
    try {
      Cleanup.run(home, task, Executor::execute);
    } catch (RejectedExecutionException stopped) {
      LOG.debug("The thread of {} has stopped", owner, stopped);
    }
  }
}
