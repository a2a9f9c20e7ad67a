package io.rowlock.engine.thread;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The ways to wait for a future, and to let go of one. */
public final class Futures {
  private static final Logger LOG = LoggerFactory.getLogger(Futures.class);

  private Futures() {}

  /** For a future that nobody waits for: if it fails, that is logged and not lost. */
  public static void detach(CompletionStage<?> future) {
    future.whenComplete(
        (result, failure) -> {
          if (failure != null && !(causeOf(failure) instanceof CancellationException)) {
            LOG.error("Work that nobody waits for has failed", causeOf(failure));
          }
        });
  }

  /** The failure without the wrapper that a future has put around it. */
  public static Throwable causeOf(Throwable failure) {
    Throwable cause = failure.getCause();
    return failure instanceof CompletionException && cause != null ? cause : failure;
  }

  /** Waits for the future, and throws an unchecked exception that it fails with as it is. */
  public static <T extends @Nullable Object> T join(CompletableFuture<T> future) {
    try {
      return future.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  /** For a future whose failure the action deals with. What the action itself throws is logged. */
  public static <T extends @Nullable Object> void onOutcome(
      CompletionStage<T> future, BiConsumer<T, @Nullable Throwable> action) {
    detach(
        future.handle(
            (result, failure) -> {
              action.accept(result, failure);
              return true;
            }));
  }
}
