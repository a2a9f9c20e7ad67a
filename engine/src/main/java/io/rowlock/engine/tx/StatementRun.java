package io.rowlock.engine.tx;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.lock.LockMode;
import io.rowlock.engine.lock.LockOwner;
import io.rowlock.engine.lock.LockResult;
import io.rowlock.engine.lock.LockTable;
import io.rowlock.engine.row.TreeId;
import io.rowlock.engine.thread.Cleanup;
import io.rowlock.engine.thread.Futures;
import io.rowlock.engine.tx.TransactionException.Reason;
import java.time.Duration;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Drives one step through its attempts and waits.
 *
 * <p>It lives on the transaction's home thread. Only {@link #attempt} and the undoing of a large
 * statement run on a worker, which then sends this object home to {@link #run} what is next. The
 * home thread leaves the transaction alone in between.
 */
final class StatementRun<T extends @Nullable Object> implements Runnable {
  /** Guards come and go, so all the waits for them and for their disturbers count as one. */
  private static final LockKey ANY_GUARD = LockKey.guard(new TreeId(0), 0);

  final CompletableFuture<T> result = new CompletableFuture<>();

  private final Transaction tx;
  private final Step<T> step;
  private final @Nullable Duration waitLimit;
  private final PendingWrites start;
  private final Attempt attempt;

  /** What to do next at home. Null when only the answer is left. */
  private @Nullable Runnable next = this::proceed;

  private @Nullable T value;
  private @Nullable Throwable failure;

  /** Whether the step goes on where it waited. */
  private boolean resumes;

  /** While parked: ends the wait, and tells whether it was in time to do so. */
  private @Nullable BooleanSupplier unpark;

  private @Nullable Future<?> timer;

  /** For how long it has waited for each thing. One time limit covers all the waits for it. */
  private @Nullable Map<LockKey, Duration> waited;

  StatementRun(Transaction tx, Step<T> step, @Nullable Duration waitLimit) {
    this.tx = tx;
    this.step = step;
    this.waitLimit = waitLimit;
    this.start = tx.pending();
    this.attempt = new Attempt(tx, start);
  }

  /** Whatever goes wrong here, the statement is undone and answered. */
  @Override
  public void run() {
    clearWait();
    if (next == null) {
      attempt.end();
      tx.statementDone();
      Cleanup.run(this, StatementRun::answer);
      return;
    }
    try {
      next.run();
    } catch (RuntimeException | Error unexpected) {
      fail(unexpected);
    }
  }

  /** Fails the statement if it is parked. One that runs sees the transaction's flag instead. */
  void interrupt(TransactionException why) {
    if (leaveWait()) {
      fail(why);
    }
  }

  private void proceed() {
    if (attempt.isOnWorker()) {
      attempt
          .workers()
          .execute(
              () -> {
                attempt();
                goHome();
              });
    } else {
      attempt();
      run();
    }
  }

  private void goHome() {
    tx.goHome(this);
  }

  /** Runs the step once, tidies up after it, and decides what is next. */
  private void attempt() {
    next = null;
    try {
      try {
        tx.checkNotCancelled();
        if (!resumes) {
          attempt.begin();
          tx.publish(start.withFallback(start));
        }
        value = step.run(attempt);
        tx.publish(tx.pending().withFallback(start.fallback()));
        tx.endStatement();
      } catch (Suspension suspension) {
        next = suspend(suspension.why);
      }
    } catch (RuntimeException | Error thrown) {
      failure = thrown;
      Cleanup.run(this, StatementRun::undo);
    }
  }

  private Runnable suspend(Suspension.Cause cause) {
    if (cause instanceof Suspension.Locked locked && locked.inPlace()) {
      if (!resumes) {
        tx.locks.releaseUnclaimed();
      }
      resumes = true;
      return () -> await(locked.key(), locked.mode(), locked.key(), this::proceed);
    }
    resumes = false;
    tx.publish(start);
    if (cause instanceof Suspension.Guarded guarded) {
      // Whoever goes first must be free to write the rows that this statement was going to.
      tx.guards().withdraw();
      tx.locks.forgetClaims();
      tx.locks.releaseUnclaimed();
      return () -> await(guarded.awaited(), LockMode.SHARED, ANY_GUARD, this::proceed);
    }
    if (cause instanceof Suspension.Locked locked) {
      // The lock's holder must be free to write what this statement is looking for.
      tx.guards().withdraw();
      tx.locks.releaseUnclaimed();
      tx.locks.forgetClaims();
      return () -> await(locked.key(), locked.mode(), locked.key(), this::proceed);
    }
    tx.guards().carryOver();
    if (cause instanceof Suspension.Stale stale && !stale.rows().isEmpty()) {
      tx.locks.releaseUnclaimed();
      tx.locks.forgetClaims();
      return () -> awaitWriters(stale.rows().entrySet().iterator());
    }
    tx.locks.forgetClaims();
    if (cause instanceof Suspension.SessionLocked locked) {
      return () -> awaitForSession(locked.key(), locked.mode(), locked.limit());
    }
    if (cause instanceof Suspension.Paused paused) {
      return () -> park(() -> true, paused.duration(), this::proceed);
    }
    if (cause instanceof Suspension.Heavy) {
      attempt.moveToWorker();
    }
    return () -> later(this::proceed);
  }

  /**
   * Waits for all of them before the step runs again. It keeps only the last row, so it holds none
   * while it waits, and yet stays ahead of those who queued after it.
   */
  private void awaitWriters(Iterator<Map.Entry<LockKey, LockMode>> rows) {
    Map.Entry<LockKey, LockMode> row = rows.next();
    await(
        row.getKey(),
        row.getValue(),
        ANY_GUARD,
        () -> {
          if (rows.hasNext()) {
            tx.locks.release(row.getKey());
            awaitWriters(rows);
          } else {
            proceed();
          }
        });
  }

  private void await(LockKey key, LockMode mode, LockKey subject, Runnable then) {
    Map<LockKey, Duration> spent = waited != null ? waited : new HashMap<>();
    waited = spent;
    long since = System.nanoTime();
    Duration limit = limitFor(key);
    HeldLock lock = tx.locks.expect(key);
    next =
        () -> {
          tx.locks.granted(lock, mode);
          spent.merge(subject, Duration.ofNanos(System.nanoTime() - since), Duration::plus);
          then.run();
        };
    LockResult.Deadlock deadlock =
        request(
            tx.owner(),
            tx.sessionOwner(),
            key,
            mode,
            limit == null ? null : limit.minus(spent.getOrDefault(subject, Duration.ZERO)),
            () -> fail(new TransactionException(Reason.LOCK_TIMEOUT, "The lock wait timed out")));
    if (deadlock != null) {
      tx.manager.counts().deadlocks.increment();
      tx.manager.watcher().deadlocked(deadlock);
      tx.rollback();
      fail(new TransactionException(Reason.DEADLOCK, "Deadlock among " + deadlock.cycle()));
    }
  }

  private @Nullable Duration limitFor(LockKey key) {
    return waitLimit != null
            && tx.sessionWaitLimit != null
            && key.space() != LockKey.Space.ROW
            && tx.manager.locks().isHeldBySession(key)
        ? tx.sessionWaitLimit
        : waitLimit;
  }

  private void awaitForSession(LockKey key, LockMode mode, @Nullable Duration limit) {
    SessionLocks session = requireNonNull(tx.session);
    next =
        () -> {
          session.granted(key);
          proceed();
        };
    LockOwner owner = requireNonNull(session.owner());
    LockResult.Deadlock deadlock = request(owner, tx.owner(), key, mode, limit, this::proceed);
    if (deadlock != null) {
      fail(new TransactionException(Reason.SESSION_DEADLOCK, "Deadlock among " + deadlock.cycle()));
    }
  }

  /** Goes on with {@link #next} once the lock is granted, unless it returns a deadlock. */
  private LockResult.@Nullable Deadlock request(
      LockOwner owner,
      @Nullable LockOwner partner,
      LockKey key,
      LockMode mode,
      @Nullable Duration limit,
      Runnable onTimeout) {
    LockTable table = tx.manager.locks();
    LockResult outcome = table.lock(owner, partner, key, mode, this::goHome);
    List<LockKey> seen = List.of();
    while (outcome instanceof LockResult.Deadlock deadlock) {
      // Somebody else may just have lifted a lock of the cycle, so it counts only if it stays.
      if (!tx.manager.guards.liftOneOf(deadlock.awaited()) && deadlock.awaited().equals(seen)) {
        return deadlock;
      }
      seen = deadlock.awaited();
      outcome = table.lock(owner, partner, key, mode, this::goHome);
    }
    if (outcome instanceof LockResult.Queued queued) {
      park(() -> table.cancel(queued.ticket()), limit, onTimeout);
      tx.manager.counts().lockWaits.increment();
    } else {
      goHome();
    }
    return null;
  }

  private void park(BooleanSupplier leave, @Nullable Duration limit, Runnable onTimeout) {
    unpark = leave;
    if (limit != null) {
      Runnable timeOut =
          () -> {
            if (leaveWait()) {
              next = onTimeout;
              run();
            }
          };
      timer = tx.home.schedule(timeOut, TimeUnit.NANOSECONDS.convert(limit), TimeUnit.NANOSECONDS);
    }
    TransactionException cancellation = tx.cancellation();
    if (cancellation != null) {
      interrupt(cancellation);
    }
  }

  /** Lets the home thread serve others first. */
  private void later(Runnable task) {
    next = task;
    goHome();
  }

  private boolean leaveWait() {
    boolean left = unpark != null && unpark.getAsBoolean();
    if (left) {
      clearWait();
    }
    return left;
  }

  private void clearWait() {
    unpark = null;
    if (timer != null) {
      timer.cancel(false);
      timer = null;
    }
  }

  private void undo() {
    tx.publish(start);
    tx.withdrawStatement();
  }

  private void fail(Throwable why) {
    if (result.isDone() || (unpark != null && !leaveWait())) {
      return; // In the second case the lock has just been granted, and the statement goes on.
    }
    failure = why;
    next = null;
    if (tx.isLarge()) {
      tx.runBySize(
          () -> {
            Cleanup.run(this, StatementRun::undo);
            goHome();
          });
    } else {
      Cleanup.run(this, StatementRun::undo);
      run();
    }
  }

  /** A deadlock's victim is answered once its locks are free, so that it can start over at once. */
  private void answer() {
    CompletableFuture<?> released = tx.released();
    if (!released.isDone()) {
      Futures.detach(released.thenRun(this::answer));
    } else if (failure != null) {
      result.completeExceptionally(failure);
    } else {
      result.complete(value);
    }
  }
}
