package io.rowlock.client;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * The answer to a request that has been made. No user's code ever runs on the thread that reads it.
 */
record PendingReply<T extends @Nullable Object>(CompletableFuture<T> future) {
  T await() {
    try {
      return future.get();
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new ClientException(
          "Interrupted while waiting for the server; the request may still be done",
          0,
          interrupted);
    } catch (ExecutionException failure) {
      throw onThisThread(requireNonNull(failure.getCause()));
    }
  }

  CompletableFuture<T> later() {
    return future.whenCompleteAsync((value, failure) -> {});
  }

  /** The failure again, with the caller's stack. */
  private static ClientException onThisThread(Throwable cause) {
    String message = String.valueOf(cause.getMessage());
    return cause instanceof ClientConnectionException
        ? new ClientConnectionException(message, cause)
        : new ClientException(
            message, cause instanceof ClientException refusal ? refusal.status() : 0, cause);
  }
}
