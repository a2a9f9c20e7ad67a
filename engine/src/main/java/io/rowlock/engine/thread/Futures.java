package io.rowlock.engine.thread;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The way to let go of a future. */
public final class Futures {
  private static final Logger LOG = LoggerFactory.getLogger(Futures.class);

  private Futures() {}

  /** For a future that nobody waits for: if it fails, that is logged and not lost. */
  public static void detach(CompletionStage<?> future) {
    future.whenComplete(
        (result, failure) -> {
          Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
          if (cause != null && !(cause instanceof CancellationException)) {
            LOG.error("Work that nobody waits for has failed", cause);
          }
        });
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
