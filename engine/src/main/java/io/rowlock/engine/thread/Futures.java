package io.rowlock.engine.thread;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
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
}
