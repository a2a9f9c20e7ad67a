package io.rowlock.query.memory;

import io.rowlock.sql.error.QueryException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** One large request's claim on memory. It belongs to its connection's thread. */
public final class Turn implements AutoCloseable {
  /** How often a request that waits asks whether the wait can end otherwise than in order. */
  private static final long REVIEW_MILLIS = 250;

  final long connectionId;
  final long leastBytes;

  final long bytes;

  private final Turnstile turnstile;
  private final ScheduledExecutorService home;
  private final CompletableFuture<Turn> granted = new CompletableFuture<>();

  Turn(
      Turnstile turnstile,
      long connectionId,
      ScheduledExecutorService home,
      long bytes,
      long leastBytes) {
    this.turnstile = turnstile;
    this.connectionId = connectionId;
    this.home = home;
    this.bytes = Math.min(bytes, turnstile.limitBytes);
    this.leastBytes = leastBytes;
  }

  /**
   * Completes on the connection's thread, as a rule at once. It fails if the request is refused.
   */
  public CompletableFuture<Turn> granted() {
    return granted;
  }

  /** Gives the memory back, or leaves the queue. */
  @Override
  public void close() {
    turnstile.leave(this);
  }

  /** Fails it, if it is still waiting. */
  public void refuse(QueryException reason) {
    if (!granted.isDone()) {
      close();
      granted.completeExceptionally(reason);
    }
  }

  void ask() {
    if (turnstile.enter(this)) {
      granted.complete(this);
    } else {
      reviewLater();
    }
  }

  /** On any thread. */
  void grant() {
    home.execute(() -> granted.complete(this));
  }

  private void reviewLater() {
    var unused =
        home.schedule(
            () -> {
              if (turnstile.review(this)) {
                reviewLater();
              }
            },
            REVIEW_MILLIS,
            TimeUnit.MILLISECONDS);
  }
}
