package io.rowlock.query.result;

import io.rowlock.engine.memory.MemoryAccount;
import io.rowlock.engine.memory.MemoryUse;
import io.rowlock.engine.memory.Reservation;
import io.rowlock.engine.tx.TransactionManager;
import io.rowlock.query.exec.Execution;
import io.rowlock.query.exec.ExecutionError;
import io.rowlock.query.exec.Failures;
import io.rowlock.query.plan.ResultColumn;
import io.rowlock.query.spill.WorkSpace;
import io.rowlock.sql.error.ErrorCode;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.value.Value;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One result set. It belongs to its session's thread, and must be read to its end or closed.
 *
 * <p>Its first rows are computed with the statement. The rest are computed on a worker, a batch for
 * each {@link #fetch}, so a client that reads slowly holds neither a thread nor much memory. Later
 * changes, even the session's own, do not show.
 */
public final class Rows implements AutoCloseable {
  /** A batch ends with the row that passes this much heap. */
  private static final long BATCH_BYTES = 512 * 1024;

  /** The same while memory for results is scarce. */
  private static final long SMALL_BATCH_BYTES = 32 * 1024;

  /** A large value is on the heap so many times on its way to a client: as itself, and encoded. */
  public static final int COPIES = 2;

  /**
   * Some rows.
   *
   * @param last whether there are no more; the result set has then closed itself
   */
  public record Batch(List<Value[]> rows, boolean last) {}

  /** Gives the next row, or null at the end. */
  @FunctionalInterface
  public interface Producer {
    Value @Nullable [] next();
  }

  /** Where the rest is computed, and where futures complete. */
  public record Threads(TransactionManager manager, Executor home) {}

  private final List<ResultColumn> columns;
  private final Deque<Value[]> ready = new ArrayDeque<>();
  private final Execution execution;
  private final Producer producer;
  private final Threads threads;
  private final MemoryAccount account;
  private final Reservation memory;

  private final AtomicLong produced;
  private Runnable onClose = () -> {};
  private ErrorCode whyClosed = ExecutionError.INTERRUPTED;
  private boolean exhausted;
  private boolean busy;
  private boolean closed;

  /** Computes the first batch at once. If that succeeds, it takes over the execution. */
  public Rows(
      List<ResultColumn> columns,
      Execution execution,
      Producer producer,
      Threads threads,
      MemoryAccount account) {
    this.account = account;
    this.memory = account.open(MemoryUse.RESULT);
    this.columns = columns;
    this.execution = execution;
    this.produced = execution.foundRows();
    this.producer = producer;
    this.threads = threads;
    try {
      produce();
    } catch (RuntimeException | Error failure) {
      memory.close();
      throw failure;
    }
  }

  public List<ResultColumn> columns() {
    return columns;
  }

  /**
   * Up to so many rows, and at least one unless they are the last or none was asked for. Fails with
   * a {@link QueryException}, and is then closed. One call at a time.
   */
  public CompletableFuture<Batch> fetch(int maxRows) {
    if (closed) {
      return CompletableFuture.failedFuture(whyClosed.error());
    }
    if (exhausted || ready.size() > 1) {
      return CompletableFuture.completedFuture(take(maxRows));
    }
    CompletableFuture<Batch> batch = new CompletableFuture<>();
    busy = true;
    threads
        .manager
        .workers()
        .execute(
            () -> {
              QueryException failure = tryProduce();
              threads.home.execute(() -> deliver(batch, maxRows, failure));
            });
    return batch;
  }

  /** All the remaining rows, for a result that is known to be small. */
  public CompletableFuture<List<Value[]>> fetchAll() {
    return fetch(Integer.MAX_VALUE)
        .thenCompose(
            batch ->
                batch.last
                    ? CompletableFuture.completedFuture(batch.rows)
                    : fetchAll()
                        .thenApply(
                            rest -> Stream.concat(batch.rows.stream(), rest.stream()).toList()));
  }

  /** Whether it still holds a snapshot or temporary files. */
  public boolean holdsResources() {
    return !exhausted && !closed;
  }

  /** Whether its rows are counted in its connection's memory. */
  public boolean holdsMemory() {
    return memory.isCounted();
  }

  /** Whether a worker is computing a batch. */
  public boolean isFetching() {
    return busy;
  }

  /** Counts the rows computed so far, without keeping them. */
  public LongSupplier counter() {
    return produced::get;
  }

  /** Tells the listener, too, when it closes. */
  public void onClose(Runnable listener) {
    Runnable earlier = onClose;
    onClose =
        () -> {
          earlier.run();
          listener.run();
        };
  }

  /** Closes it, and has every fetch fail for this reason. */
  public void abort(ErrorCode reason) {
    whyClosed = reason;
    close();
  }

  /** A fetch that is under way fails. */
  @Override
  public void close() {
    closed = true;
    onClose.run();
    if (busy) {
      execution.cancel();
    } else {
      ready.clear();
      memory.close();
      // Once the rows have all been computed, the execution may be another statement's.
      if (!exhausted) {
        execution.close();
      }
    }
  }

  private void deliver(
      CompletableFuture<Batch> batch, int maxRows, @Nullable QueryException failure) {
    busy = false;
    if (failure == null && !closed) {
      batch.complete(take(maxRows));
    } else {
      QueryException reason = failure == null || closed ? whyClosed.error() : failure;
      close();
      batch.completeExceptionally(reason);
    }
  }

  /** Keeps one row back until it knows whether that is the last. */
  private Batch take(int maxRows) {
    int count = Math.min(maxRows, exhausted ? ready.size() : ready.size() - 1);
    List<Value[]> rows = new ArrayList<>(count);
    while (rows.size() < count) {
      rows.add(ready.remove());
    }
    if (ready.isEmpty()) {
      close();
    } else if (ready.size() == 1 && holdsMemory()) {
      memory.resize(Math.min(memory.bytes(), readyBytes()));
    }
    return new Batch(rows, closed);
  }

  private @Nullable QueryException tryProduce() {
    try {
      produce();
      return null;
    } catch (RuntimeException | Error failure) {
      ready.clear();
      return Failures.explain(failure);
    }
  }

  private void produce() {
    long bytes = 0;
    while (!exhausted && (ready.size() < 2 || mayGrow(bytes))) {
      Value[] row = producer.next();
      if (row == null) {
        exhausted = true;
        execution.close();
      } else {
        ready.add(row);
        produced.incrementAndGet();
        bytes += WorkSpace.sizeOf(row);
      }
    }
    if (bytes > SMALL_BATCH_BYTES) {
      memory.resize(readyBytes());
    }
  }

  private boolean mayGrow(long bytes) {
    return bytes < SMALL_BATCH_BYTES
        || (bytes < BATCH_BYTES && !account.isScarce(MemoryUse.RESULT));
  }

  /** A tree or a text may take several times its weight, but a huge one is not refused for that. */
  private long readyBytes() {
    long bytes = 0;
    for (Value[] row : ready) {
      long size = WorkSpace.sizeOf(row);
      bytes += size <= BATCH_BYTES ? size : COPIES * Stream.of(row).mapToLong(Value::weight).sum();
    }
    return bytes;
  }
}
