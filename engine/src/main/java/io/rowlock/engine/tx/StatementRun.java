package io.rowlock.engine.tx;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.lock.LockMode;
import io.rowlock.engine.lock.LockResult;
import io.rowlock.engine.lock.LockTable;
import io.rowlock.engine.tx.TransactionException.Reason;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Drives one step through its attempts and waits.
 *
 * <p>It lives on the transaction's home thread. Only {@link #attempt} may run on a worker, which
 * hands the outcome back; the home thread leaves the transaction alone in between.
 */
final class StatementRun<T extends @Nullable Object> {

  final CompletableFuture<T> result = new CompletableFuture<>();

  private final Transaction tx;
  private final Step<T> step;
  private final @Nullable Duration waitLimit;
  private final PendingWrites start;

  /** Why it has been moved to a worker, if it has. */
  private Suspension.@Nullable Heavy heavy;

  /** While parked: ends the wait, and tells whether it was in time to do so. */
  private @Nullable BooleanSupplier unpark;

  private @Nullable Future<?> timer;

  StatementRun(Transaction tx, Step<T> step, @Nullable Duration waitLimit) {
    this.tx = tx;
    this.step = step;
    this.waitLimit = waitLimit;
    this.start = tx.pending();
  }

  void proceed() {
    clearWait();
    if (heavy != null) {
      tx.manager.workersFor(heavy.valueBytes()).execute(() -> tx.goHome(attempt()));
    } else {
      attempt().run();
    }
  }

  /** Fails the statement if it is parked. One that runs sees the transaction's flag instead. */
  void interrupt(TransactionException why) {
    if (unpark != null && unpark.getAsBoolean()) {
      fail(why);
    }
  }

  /** Runs the step once, tidies up after it, and returns what is left to do at home. */
  private Runnable attempt() {
    try {
      tx.checkNotCancelled();
      tx.publish(start.withFallback(start));
      T value = step.run(new Attempt(tx, heavy));
      tx.publish(tx.pending().withFallback(start.fallback()));
      tx.endStatement();
      return () -> {
        tx.statementDone();
        result.complete(value);
      };
    } catch (Suspension suspension) {
      tx.publish(start);
      return suspend(suspension.why);
    } catch (RuntimeException | Error failure) {
      undo();
      return () -> fail(failure);
    }
  }

  private Runnable suspend(Suspension.Cause cause) {
    if (cause instanceof Suspension.Locked locked) {
      // The lock's holder must be free to write what this statement is looking for.
      tx.guards().withdrawStatement();
      tx.locks.releaseUnclaimed();
      tx.locks.forgetClaims();
      return () -> await(locked.key(), locked.mode());
    }
    if (cause instanceof Suspension.Guarded guarded) {
      // The guard's owner must be free to write the rows that this statement was going to.
      undo();
      return () -> await(guarded.guard(), LockMode.SHARED);
    }
    tx.guards().carryOver();
    if (cause instanceof Suspension.Unsettled unsettled) {
      tx.locks.releaseUnclaimed();
      tx.locks.forgetClaims();
      return () -> await(unsettled.key(), unsettled.mode());
    }
    tx.locks.forgetClaims();
    if (cause instanceof Suspension.Paused paused) {
      return () -> pause(paused.duration());
    }
    if (cause instanceof Suspension.Heavy move) {
      heavy = move;
    }
    return () -> tx.goHome(this::proceed);
  }

  private void await(LockKey key, LockMode mode) {
    Runnable resume =
        () -> {
          tx.locks.granted(key, mode);
          proceed();
        };
    LockTable table = tx.manager.locks();
    LockResult outcome = table.lock(tx.owner(), key, mode, () -> tx.goHome(resume));
    if (outcome instanceof LockResult.Queued queued) {
      tx.manager.counts().lockWaits.increment();
      if (waitLimit != null) {
        timer =
            schedule(
                waitLimit,
                () ->
                    interrupt(
                        new TransactionException(Reason.LOCK_TIMEOUT, "The lock wait timed out")));
      }
      park(() -> table.cancel(queued.ticket()));
    } else if (outcome instanceof LockResult.Deadlock deadlock) {
      Guard dispensable = tx.manager.guards.provisionalAmong(deadlock.awaited());
      if (dispensable != null) {
        dispensable.lift(table);
        tx.goHome(() -> await(key, mode));
        return;
      }
      tx.manager.counts().deadlocks.increment();
      tx.manager.watcher().deadlocked(deadlock);
      tx.rollback();
      fail(new TransactionException(Reason.DEADLOCK, "Deadlock among " + deadlock.cycle()));
    } else {
      tx.goHome(resume);
    }
  }

  private void pause(Duration duration) {
    timer = schedule(duration, this::proceed);
    park(() -> true);
  }

  private void park(BooleanSupplier leave) {
    unpark = leave;
    TransactionException cancellation = tx.cancellation();
    if (cancellation != null) {
      interrupt(cancellation);
    }
  }

  private Future<?> schedule(Duration delay, Runnable task) {
    return tx.home.schedule(task, TimeUnit.NANOSECONDS.convert(delay), TimeUnit.NANOSECONDS);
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
    tx.guards().withdrawStatement();
    tx.locks.forgetClaims();
    tx.endStatement();
  }

  private void fail(Throwable failure) {
    clearWait();
    undo();
    tx.statementDone();
    result.completeExceptionally(failure);
  }
}
