package io.rowlock.query.prepared;

import io.rowlock.engine.memory.Reservation;
import io.rowlock.query.result.Result;
import io.rowlock.query.session.Session;
import io.rowlock.query.session.SessionError;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One session's cursors, by their ids. A prepared statement has one at most. It belongs to the
 * connection's thread.
 *
 * @param <C> what its frontend keeps in order to send the next rows
 */
public final class Cursors<C> implements AutoCloseable {
  /** Each may hold a snapshot and a batch of rows. */
  public static final int MAX_OPEN = 128;

  /** The heap of a small batch, a plan and its operators. */
  public static final long CURSOR_BYTES = 32 * 1024;

  private record OpenCursor<C>(C cursor, long statementId, long heapBytes) {}

  private final Reservation memory;
  private final Function<C, Result> resultOf;
  private final Map<Long, OpenCursor<C>> cursors = new HashMap<>();

  public Cursors(Session session, Function<C, Result> resultOf) {
    this.memory = session.connection().sessionMemory();
    this.resultOf = resultOf;
  }

  /**
   * Runs a statement, unless there is no room for its cursor. That takes the place of the one with
   * the same id, and of the statement's own.
   *
   * @param statementBytes the heap of the statement and its arguments, which the cursor keeps
   */
  public CompletableFuture<C> open(
      long id, long statementId, long statementBytes, Supplier<CompletableFuture<C>> run) {
    close(id);
    closeThatOf(statementId);
    if (cursors.size() >= MAX_OPEN) {
      throw SessionError.LIMIT_REACHED.error("at most " + MAX_OPEN + " open cursors");
    }
    long heapBytes = CURSOR_BYTES + statementBytes;
    memory.add(heapBytes);
    return run.get()
        .whenComplete(
            (cursor, failure) -> {
              if (failure == null) {
                cursors.put(id, new OpenCursor<>(cursor, statementId, heapBytes));
              } else {
                memory.add(-heapBytes);
              }
            });
  }

  public @Nullable C find(long id) {
    OpenCursor<C> entry = cursors.get(id);
    return entry == null ? null : entry.cursor;
  }

  /** Whether there was one. */
  public boolean close(long id) {
    OpenCursor<C> entry = cursors.remove(id);
    if (entry != null) {
      resultOf.apply(entry.cursor).close();
      memory.add(-entry.heapBytes);
    }
    return entry != null;
  }

  public void closeThatOf(long statementId) {
    cursors.entrySet().stream()
        .filter(each -> each.getValue().statementId == statementId)
        .map(Map.Entry::getKey)
        .findFirst()
        .ifPresent(this::close);
  }

  @Override
  public void close() {
    List.copyOf(cursors.keySet()).forEach(this::close);
  }
}
