package io.rowlock.server;

import io.netty.channel.EventLoopGroup;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;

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

  /** Never interrupts: that would close the files that a worker is reading. */
  void addWorkers(ExecutorService workers) {
    add(
        () -> {
          workers.shutdown();
          try {
            if (!workers.awaitTermination(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
              LoggerFactory.getLogger(Server.class)
                  .warn("A statement is still running; the store is closed under it");
            }
          } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
          }
        });
  }

  /**
   * @param closing starts to close its connections, and completes when they are closed
   */
  void addFrontend(Supplier<CompletableFuture<?>> closing) {
    add(
        () ->
            closing
                .get()
                .thenApply(done -> true)
                .completeOnTimeout(false, PATIENCE_SECONDS, TimeUnit.SECONDS)
                .join());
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
