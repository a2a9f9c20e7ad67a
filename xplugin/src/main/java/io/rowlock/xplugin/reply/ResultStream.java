package io.rowlock.xplugin.reply;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.rowlock.frontend.connection.Offload;
import io.rowlock.frontend.connection.OutputBuffer;
import io.rowlock.protocol.x.ServerMessage;
import io.rowlock.query.memory.ClientAccount;
import io.rowlock.query.plan.ResultColumn;
import io.rowlock.query.result.Rows;
import io.rowlock.sql.value.Value;
import java.time.ZoneId;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Sends the result sets of one statement: all at once, or for a cursor some rows at a time. It asks
 * for a batch of rows only when the client has taken the one before.
 */
public final class ResultStream {
  /** Room for the headers of a few large values, so that their buffer need not double. */
  private static final int FRAMING_BYTES = 1024;

  /** More would be held twice over for as long as a worker takes. */
  private static final long MAX_OFFLOADED_BYTES = Runtime.getRuntime().maxMemory() / 32;

  private final OutputBuffer output;
  private final Offload offload;
  private final List<Rows> sets;
  private final boolean compact;
  private final ZoneId zone;

  private int current;
  private boolean described;
  private boolean drained;
  private long rowsWanted;

  /**
   * @param compact whether metadata goes without names
   */
  public ResultStream(
      OutputBuffer output, Offload offload, List<Rows> sets, boolean compact, ZoneId zone) {
    this.output = output;
    this.offload = offload;
    this.sets = sets;
    this.compact = compact;
    this.zone = zone;
  }

  /**
   * Sends up to so many more rows, and says whether that was all. As in MySQL, the end is noticed
   * only by a call that asks for a row too many.
   */
  public CompletableFuture<Boolean> send(long maxRows) {
    rowsWanted = maxRows;
    CompletableFuture<Boolean> finished = new CompletableFuture<>();
    advance(finished, null);
    return finished;
  }

  /**
   * A loop, not a chain of futures, so that a long result takes no more memory than a short one.
   */
  private void advance(CompletableFuture<Boolean> finished, @Nullable Throwable failure) {
    if (failure != null) {
      finished.completeExceptionally(failure);
      return;
    }
    try {
      while (current < sets.size()) {
        Rows rows = sets.get(current);
        describe(rows);
        if (rowsWanted == 0) {
          ServerMessage.FETCH_SUSPENDED.write(output.frames());
          break;
        }
        if (drained) {
          endSet();
          continue;
        }
        CompletableFuture<Void> step = output.hasRoom() ? sendBatch(rows) : output.whenRoom();
        if (!step.isDone() || step.isCompletedExceptionally()) {
          var unused = step.whenComplete((done, error) -> advance(finished, error));
          return;
        }
      }
      finished.complete(current == sets.size());
    } catch (RuntimeException | OutOfMemoryError e) {
      finished.completeExceptionally(e);
    }
  }

  private void describe(Rows rows) {
    if (!described) {
      described = true;
      for (ResultColumn column : rows.columns()) {
        Columns.describe(column, compact).write(output.frames());
      }
    }
  }

  private void endSet() {
    current++;
    described = false;
    drained = false;
    (current < sets.size() ? ServerMessage.FETCH_DONE_MORE_RESULTSETS : ServerMessage.FETCH_DONE)
        .write(output.frames());
  }

  private CompletableFuture<Void> sendBatch(Rows rows) {
    return rows.fetch((int) Math.min(rowsWanted, Integer.MAX_VALUE))
        .thenCompose(
            batch -> {
              rowsWanted -= batch.rows().size();
              drained = batch.last();
              long weight = weightOf(batch.rows());
              if (!Offload.isLarge(weight)) {
                write(output.frames(), rows, batch);
                return completedFuture(null);
              }
              return sendLarge(rows, batch, weight);
            });
  }

  /**
   * While a worker encodes it, the loop goes on to compute other clients' rows, so it counts as a
   * backlog. If memory is short, it is done with at once.
   */
  private CompletableFuture<Void> sendLarge(Rows rows, Rows.Batch batch, long weight) {
    // The collector frees a buffer on the heap, should the connection close first.
    Supplier<ByteBuf> encode =
        () ->
            write(
                Unpooled.buffer((int) Math.min(weight + FRAMING_BYTES, Value.MAX_BYTES)),
                rows,
                batch);
    ClientAccount memory = output.memory();
    long counted = ClientAccount.HEAP_WEIGHT * weight;
    if (memory.isTight() || weight > MAX_OFFLOADED_BYTES) {
      output.send(encode.get());
      return completedFuture(null);
    }
    var unused = memory.hold(counted);
    return offload
        .compute(weight, encode)
        .whenComplete((encoded, failure) -> memory.release(counted))
        .thenAccept(output::send);
  }

  /** A failure leaves no half of a frame behind. */
  private ByteBuf write(ByteBuf out, Rows rows, Rows.Batch batch) {
    int start = out.writerIndex();
    try {
      Columns.writeRows(out, rows.columns(), batch.rows(), zone);
      return out;
    } catch (RuntimeException | OutOfMemoryError e) {
      out.writerIndex(start);
      throw e;
    }
  }

  private static long weightOf(List<Value[]> rows) {
    long weight = 0;
    for (Value[] row : rows) {
      for (Value value : row) {
        weight += value.weight();
      }
    }
    return weight;
  }
}
