package io.rowlock.engine.tx;

import io.rowlock.engine.thread.Futures;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs a step, and then commits its transaction or, if the step has failed, rolls it back. It is
 * called on the transaction's home thread, and its futures complete there.
 */
public final class Autocommit {
  private Autocommit() {}

  /**
   * Gives the step's result once it is durable.
   *
   * @param waitLimit for each lock wait, or null for none
   */
  public static <T extends @Nullable Object> CompletableFuture<T> run(
      Transaction transaction, @Nullable Duration waitLimit, Step<T> step) {
    return run(transaction, waitLimit, step, () -> true, result -> {});
  }

  /**
   * The same, for a caller who learns only from the step whether the transaction ends with it.
   *
   * @param ends asked once the step is over; false leaves the transaction as it is
   * @param discard disposes of the step's result if the commit fails
   */
  public static <T extends @Nullable Object> CompletableFuture<T> run(
      Transaction transaction,
      @Nullable Duration waitLimit,
      Step<T> step,
      BooleanSupplier ends,
      Consumer<T> discard) {
    CompletableFuture<T> done = new CompletableFuture<>();
    after(
        transaction.execute(waitLimit, step),
        done,
        (result, failure) -> {
          boolean ending = ends.getAsBoolean();
          if (failure != null) {
            if (ending) {
              transaction.rollback();
            }
            done.completeExceptionally(failure);
          } else if (ending) {
            commit(transaction, result, discard, done);
          } else {
            done.complete(result);
          }
        });
    return done;
  }

  private static <T extends @Nullable Object> void commit(
      Transaction transaction, T result, Consumer<T> discard, CompletableFuture<T> done) {
    after(
        transaction.commit(),
        done,
        (nothing, failure) -> {
          if (failure == null) {
            done.complete(result);
          } else {
            discard.accept(result);
            done.completeExceptionally(failure);
          }
        });
  }

  /** Goes on once a stage has ended. If that throws, the caller still gets an answer. */
  private static <S extends @Nullable Object> void after(
      CompletableFuture<S> stage,
      CompletableFuture<?> done,
      BiConsumer<S, @Nullable Throwable> next) {
    Futures.onOutcome(
        stage,
        (result, failure) -> {
          try {
            next.accept(result, failure);
          } catch (RuntimeException | Error unexpected) {
            done.completeExceptionally(unexpected);
          }
        });
  }
}
