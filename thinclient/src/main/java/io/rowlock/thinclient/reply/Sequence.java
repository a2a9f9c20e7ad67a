package io.rowlock.thinclient.reply;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Runs requests one at a time, in the order in which they came. For one connection's thread. */
public final class Sequence {
  private final Queue<Supplier<CompletableFuture<?>>> waiting = new ArrayDeque<>(0);
  private boolean busy;

  /** Starts the request once the earlier ones have ended, which as a rule is at once. */
  public <T> CompletableFuture<T> add(Supplier<CompletableFuture<T>> request) {
    if (busy) {
      CompletableFuture<Boolean> turn = new CompletableFuture<>();
      CompletableFuture<T> result = turn.thenCompose(come -> request.get());
      waiting.add(
          () -> {
            turn.complete(true);
            return result;
          });
      return result;
    }
    CompletableFuture<T> result = request.get();
    holdUntilDone(result);
    return result;
  }

  private boolean holdUntilDone(CompletableFuture<?> running) {
    if (running.isDone()) {
      return false;
    }
    busy = true;
    var unused = running.whenComplete((value, failure) -> startWaiting());
    return true;
  }

  /** A loop, since thousands that need not wait may be queued behind one that did. */
  private void startWaiting() {
    while (!waiting.isEmpty()) {
      if (holdUntilDone(waiting.remove().get())) {
        return;
      }
    }
    busy = false;
  }
}
