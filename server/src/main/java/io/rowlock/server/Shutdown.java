package io.rowlock.server;

import io.netty.channel.EventLoopGroup;
import io.rowlock.engine.thread.Futures;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** What a server has started, to be stopped newest first. */
final class Shutdown {
  /** How long it waits for each kind of thread. */
  private static final long PATIENCE_SECONDS = 10;

  private final Deque<Runnable> parts = new ArrayDeque<>();

  void add(Runnable stop) {
    parts.push(stop);
  }

  void addLoops(EventLoopGroup loops) {
    add(
        () ->
            loops.shutdownGracefully(0, PATIENCE_SECONDS, TimeUnit.SECONDS).awaitUninterruptibly());
  }

  /**
   * @param closing starts to close its connections, and completes when they are closed
   */
  void addFrontend(Supplier<CompletableFuture<?>> closing) {
    add(
        () -> {
          CountDownLatch closed = new CountDownLatch(1);
          Futures.onOutcome(closing.get(), (done, failure) -> closed.countDown());
          try {
            var unused = closed.await(PATIENCE_SECONDS, TimeUnit.SECONDS);
          } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
          }
        });
  }

  /** Stops each part even if an earlier one fails, and then throws the first failure. */
  void run() {
    RuntimeException first = null;
    while (!parts.isEmpty()) {
      try {
        parts.pop().run();
      } catch (RuntimeException failure) {
        first = first == null ? failure : first;
      }
    }
    if (first != null) {
      throw first;
    }
  }
}
