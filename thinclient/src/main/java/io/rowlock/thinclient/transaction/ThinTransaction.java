package io.rowlock.thinclient.transaction;

import io.rowlock.engine.thread.Futures;
import io.rowlock.engine.tx.Attempt;
import io.rowlock.engine.tx.Savepoint;
import io.rowlock.engine.tx.Step;
import io.rowlock.engine.tx.Transaction;
import io.rowlock.engine.tx.TransactionException;
import io.rowlock.engine.tx.View;
import io.rowlock.protocol.thin.TransactionOptions;
import io.rowlock.protocol.thin.TransactionOptions.Concurrency;
import io.rowlock.protocol.thin.TransactionOptions.Isolation;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.exec.ExecutionError;
import io.rowlock.query.exec.Failures;
import io.rowlock.query.result.Result;
import io.rowlock.sql.ast.Statement;
import io.rowlock.thinclient.reply.Refusal;
import io.rowlock.thinclient.reply.RequestQueue;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A transaction that a client started. Its requests run one at a time, in the order sent. It
 * belongs to its connection's thread, where all its futures complete.
 */
public final class ThinTransaction {
  /** Why it has been rolled back, before its client ended it or as its client asked. */
  private enum Outcome {
    TIMED_OUT,
    DEADLOCKED,
    ROLLED_BACK
  }

  private final Runner runner;
  private final TransactionOptions options;
  private final Transaction engine;
  private final RequestQueue requests = new RequestQueue();
  private final ExpiryUpdates expiries = new ExpiryUpdates();

  /** Null if it is pessimistic. */
  private final @Nullable OptimisticBuffer buffer;

  private final @Nullable Future<?> timer;
  private @Nullable Outcome outcome;

  ThinTransaction(Runner runner, TransactionOptions options) {
    this.runner = runner;
    this.options = options;
    this.engine = runner.begin(Objects.requireNonNullElse(options.label(), ""));
    this.buffer =
        options.concurrency() == Concurrency.OPTIMISTIC
            ? new OptimisticBuffer(
                runner.caches, expiries, options.isolation() == Isolation.SERIALIZABLE)
            : null;
    this.timer =
        options.timeoutMillis() > 0
            ? runner
                .home()
                .schedule(
                    () -> abort(Outcome.TIMED_OUT), options.timeoutMillis(), TimeUnit.MILLISECONDS)
            : null;
  }

  public <T> CompletableFuture<T> run(CacheRequest<T> request) {
    return inOrder(() -> engine.execute(null, attempt -> step(request, attempt)));
  }

  /**
   * Runs something that reads tables directly, and must see the transaction's puts.
   *
   * @param discard disposes of a result that is not going to be given
   */
  public <T> CompletableFuture<T> runQuery(Step<T> query, Consumer<T> discard) {
    return inOrder(() -> overBuffer(() -> engine.execute(null, query), discard));
  }

  /**
   * Runs a statement, which keeps its place among the requests while it is being parsed.
   *
   * @param writes whether the statement may write
   */
  public CompletableFuture<Result> runSql(
      CompletableFuture<Statement> parsed,
      Predicate<Statement> writes,
      BiFunction<Transaction, Statement, CompletableFuture<Result>> run) {
    return inOrder(
        () ->
            parsed.thenCompose(
                statement -> {
                  Supplier<CompletableFuture<Result>> work = () -> run.apply(engine, statement);
                  return writes.test(statement)
                      ? afterBuffer(work)
                      : overBuffer(work, Result::close);
                }));
  }

  /** Keeps it from counting as idle while a page of one of its queries is read. */
  public <T> CompletableFuture<T> fetching(CompletableFuture<T> page) {
    return engine.fetching(page);
  }

  /** Says that a statement of this transaction gives entries of the table this deadline. */
  public void noteDeadline(TableDefinition table, long deadline) {
    expiries.expires(table, deadline);
  }

  /** Commits after the requests that came before. It has ended even if that fails. */
  CompletableFuture<Boolean> commit() {
    CompletableFuture<Boolean> committed =
        inOrder(
            () -> {
              CompletableFuture<Boolean> prepared =
                  buffer == null
                      ? CompletableFuture.completedFuture(true)
                      : engine.execute(null, buffer::prepare);
              return prepared.thenCompose(ready -> engine.commit()).thenApply(done -> true);
            });
    return runner.settle(committed.whenComplete((done, failure) -> rollback()), expiries);
  }

  /** Takes effect at once, and fails the requests that wait. */
  void rollback() {
    if (timer != null) {
      timer.cancel(false);
    }
    abort(Outcome.ROLLED_BACK);
    runner.forget(engine);
  }

  /** Shows the buffered writes just while a query takes its view, and takes no lock for that. */
  private <T> CompletableFuture<T> overBuffer(
      Supplier<CompletableFuture<T>> query, Consumer<T> discard) {
    if (buffer == null || buffer.writes.isEmpty() || !engine.isOpen()) {
      return query.get();
    }
    Savepoint before = engine.savepoint();
    CompletableFuture<Map<OptimisticBuffer.Place, Long>> shown = engine.execute(null, buffer::show);
    return shown
        .thenCompose(covered -> query.get())
        .whenComplete(
            (result, failure) -> {
              if (engine.isOpen()) {
                // Showing takes no lock, so there is none to free, and this is done at once.
                Futures.detach(engine.rollbackTo(before));
                engine.release(before);
              }
            })
        .thenCompose(
            result ->
                engine
                    .execute(null, attempt -> OptimisticBuffer.isUnchanged(shown.join(), attempt))
                    .whenComplete(
                        (sound, failure) -> {
                          if (failure != null || !sound) {
                            discard.accept(result);
                          }
                        })
                    .thenCompose(
                        sound ->
                            sound
                                ? CompletableFuture.completedFuture(result)
                                : overBuffer(query, discard)));
  }

  /** A statement that writes builds on the buffered writes, so those are locked and made first. */
  private <T> CompletableFuture<T> afterBuffer(Supplier<CompletableFuture<T>> update) {
    OptimisticBuffer buffered = buffer;
    if (buffered == null || buffered.writes.isEmpty()) {
      return update.get();
    }
    return engine
        .execute(null, buffered::apply)
        .thenCompose(
            applied -> {
              buffered.forgetWrites();
              return update.get();
            });
  }

  private <T> T step(CacheRequest<T> request, Attempt attempt) {
    boolean repeatsReads = options.isolation() != Isolation.READ_COMMITTED;
    if (buffer == null) {
      return request.use().writes() || repeatsReads
          ? request.work().apply(runner.locking(request, expiries, attempt, false))
          : runner.read(request, expiries, attempt);
    }
    try (View view = attempt.newest()) {
      Entries.Context target = runner.target(request, view, attempt, expiries);
      OptimisticEntries entries =
          new OptimisticEntries(
              target,
              buffer,
              view,
              new LockingEntries.WriteEnvironment(attempt, runner.caches, target.nowMillis()),
              repeatsReads);
      T result = request.work().apply(entries);
      entries.keep();
      return result;
    }
  }

  private <T> CompletableFuture<T> inOrder(Supplier<CompletableFuture<T>> request) {
    return requests.add(
        () -> {
          if (outcome != null || !engine.isOpen()) {
            return CompletableFuture.failedFuture(ended());
          }
          return request
              .get()
              .exceptionallyCompose(failure -> CompletableFuture.failedFuture(explain(failure)));
        });
  }

  private void abort(Outcome why) {
    if (engine.isOpen()) {
      outcome = why;
      engine.rollback();
    }
  }

  /** Words the failure of a request that had started. */
  private Throwable explain(Throwable failure) {
    if (Futures.causeOf(failure) instanceof Refusal || engine.isOpen()) {
      return failure;
    }
    if (outcome == Outcome.TIMED_OUT) {
      return Refusal.failed(
          "Failed to acquire lock within provided timeout for transaction [timeout=%d, tx=%s]",
          options.timeoutMillis(), describe());
    }
    if (outcome == null && Failures.explain(failure).code() == ExecutionError.DEADLOCK) {
      outcome = Outcome.DEADLOCKED;
    }
    return outcome == null && engine.abortion() == null ? failure : ended();
  }

  private Refusal ended() {
    TransactionException abortion = engine.abortion();
    if (abortion != null) {
      return Refusal.failed(
          "The transaction has been rolled back, because %s: %s",
          abortion.getMessage(), describe());
    }
    if (outcome == Outcome.TIMED_OUT) {
      return Refusal.failed("Cache transaction timed out: %s", describe());
    }
    return outcome == Outcome.DEADLOCKED
        ? Refusal.failed("Deadlock detected: the transaction has been rolled back: %s", describe())
        : Refusal.failed("The transaction has been rolled back: %s", describe());
  }

  private String describe() {
    return "[concurrency=%s, isolation=%s, timeout=%d, label=%s]"
        .formatted(
            options.concurrency(), options.isolation(), options.timeoutMillis(), options.label());
  }
}
