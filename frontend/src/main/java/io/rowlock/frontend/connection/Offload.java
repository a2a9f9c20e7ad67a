package io.rowlock.frontend.connection;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.rowlock.engine.thread.Workers;
import io.rowlock.query.exec.ExecutionError;
import io.rowlock.query.session.Connection;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Keeps work that grows with a message or a row away from a connection's event loop. */
public final class Offload {
  /**
   * Work on up to so many bytes takes well under a millisecond, and is not worth two hand-overs.
   */
  private static final long MAX_INLINE_BYTES = 64 * 1024;

  private final Connection connection;
  private final Workers workers;
  private boolean closed;

  public Offload(Connection connection, Workers workers) {
    this.connection = connection;
    this.workers = workers;
  }

  public static boolean isLarge(long bytes) {
    return bytes > MAX_INLINE_BYTES;
  }

  /** Runs the work at once if it is small, and may then throw. The future completes on the loop. */
  public <T> CompletableFuture<T> compute(long bytes, Supplier<T> work) {
    if (!isLarge(bytes)) {
      return completedFuture(work.get());
    }
    // A login does not queue behind statements.
    Executor pool = connection.principal() == null ? workers.priority() : workers;
    return await(CompletableFuture.supplyAsync(work, pool));
  }

  /**
   * The same outcome, on the loop. It is a failure if the connection has closed in the meantime.
   */
  public <T extends @Nullable Object> CompletableFuture<T> await(CompletableFuture<T> elsewhere) {
    return elsewhere.whenCompleteAsync(
        (value, failure) -> {
          if (closed) {
            throw ExecutionError.INTERRUPTED.error();
          }
        },
        connection.home());
  }

  public void close() {
    closed = true;
  }
}
