package io.rowlock.thinclient.reply;

import io.rowlock.engine.thread.Futures;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Runs requests one at a time, in the order in which they came. For one connection's thread. */
public final class RequestQueue {
  /** Each starts a request, and says whether that is still running. */
  private final Queue<BooleanSupplier> waiting = new ArrayDeque<>(0);

  private boolean busy;

  /** Starts the request once the earlier ones have been answered, which as a rule is at once. */
  public <T> CompletableFuture<T> add(Supplier<CompletableFuture<T>> request) {
    CompletableFuture<T> answer = new CompletableFuture<>();
    if (busy) {
      waiting.add(() -> start(request, answer));
    } else {
      busy = start(request, answer);
    }
    return answer;
  }

  private <T> boolean start(Supplier<CompletableFuture<T>> request, CompletableFuture<T> answer) {
    CompletableFuture<T> running = attempt(request);
    boolean waits = !running.isDone();
    Futures.onOutcome(
        running,
        (value, failure) -> {
          if (failure == null) {
            answer.complete(value);
          } else {
            answer.completeExceptionally(failure);
          }
          if (waits) {
            startWaiting();
          }
        });
    return waits;
  }

  /** A loop, since thousands that need not wait may be queued behind one that did. */
  private void startWaiting() {
    while (!waiting.isEmpty()) {
      if (waiting.remove().getAsBoolean()) {
        return;
      }
    }
    busy = false;
  }

  private static <T> CompletableFuture<T> attempt(Supplier<CompletableFuture<T>> request) {
    try {
      return request.get();
    } catch (RuntimeException | Error failure) {
      return CompletableFuture.failedFuture(failure);
    }
  }
}
