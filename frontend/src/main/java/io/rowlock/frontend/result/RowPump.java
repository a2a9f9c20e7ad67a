package io.rowlock.frontend.result;

import io.rowlock.engine.thread.Futures;
import io.rowlock.query.result.Rows;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Moves the rows of a result set to a sink, a batch at a time. */
public final class RowPump {
  private final Rows rows;
  private final RowSink sink;
  private final CompletableFuture<Boolean> outcome = new CompletableFuture<>();
  private boolean drained;

  private RowPump(Rows rows, RowSink sink) {
    this.rows = rows;
    this.sink = sink;
  }

  /** Goes on until the sink is full or the rows have ended, and says whether they have. */
  public static CompletableFuture<Boolean> run(Rows rows, RowSink sink) {
    RowPump pump = new RowPump(rows, sink);
    pump.advance(null);
    return pump.outcome;
  }

  /**
   * A loop, not a chain of futures, so that a long result takes no more memory than a short one.
   */
  private void advance(@Nullable Throwable failure) {
    if (failure != null) {
      outcome.completeExceptionally(failure);
      return;
    }
    try {
      for (int room = sink.room(); !drained && room > 0; room = sink.room()) {
        CompletableFuture<Void> step = rows.fetch(room).thenCompose(this::add);
        if (!step.isDone() || step.isCompletedExceptionally()) {
          Futures.onOutcome(step, (done, error) -> advance(error));
          return;
        }
      }
      outcome.complete(drained);
    } catch (RuntimeException | Error thrown) {
      outcome.completeExceptionally(thrown);
    }
  }

  private CompletableFuture<Void> add(Rows.Batch batch) {
    drained = batch.last();
    return sink.add(batch);
  }
}
