package io.rowlock.frontend.result;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.rowlock.engine.memory.MemoryUse;
import io.rowlock.engine.memory.Reservation;
import io.rowlock.frontend.connection.Offload;
import io.rowlock.frontend.connection.OutputBuffer;
import io.rowlock.query.result.Rows;
import io.rowlock.sql.value.Value;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * Writes rows straight to a connection, for a protocol that streams them. It takes a batch only
 * when the client has taken the one before.
 */
public final class StreamingSink implements RowSink {
  /** Writes rows as whole frames, perhaps on a worker. */
  @FunctionalInterface
  public interface Encoder {
    void write(ByteBuf out, List<Value[]> rows);
  }

  /** Room for the headers of a few large values, so that their buffer need not double. */
  private static final int FRAMING_BYTES = 1024;

  /** More would be held twice over for as long as a worker takes. */
  private static final long MAX_OFFLOADED_BYTES = Runtime.getRuntime().maxMemory() / 32;

  private final OutputBuffer output;
  private final Offload offload;
  private final Encoder encoder;
  private long rowsWanted;

  public StreamingSink(OutputBuffer output, Offload offload, Encoder encoder, long rowsWanted) {
    this.output = output;
    this.offload = offload;
    this.encoder = encoder;
    this.rowsWanted = rowsWanted;
  }

  /** How many of the rows that were wanted it has not been given. */
  public long rowsWanted() {
    return rowsWanted;
  }

  @Override
  public int room() {
    return (int) Math.min(rowsWanted, Integer.MAX_VALUE);
  }

  @Override
  public CompletableFuture<Void> add(Rows.Batch batch) {
    rowsWanted -= batch.rows().size();
    CompletableFuture<Void> sent = send(batch.rows());
    return batch.last() || rowsWanted == 0 ? sent : sent.thenCompose(done -> output.whenRoom());
  }

  private CompletableFuture<Void> send(List<Value[]> rows) {
    long weight = weightOf(rows);
    if (!Offload.isLarge(weight)) {
      write(output.frames(), rows);
      return completedFuture(null);
    }
    // The collector frees a buffer on the heap, should the connection close first.
    Supplier<ByteBuf> encode =
        () -> write(Unpooled.buffer((int) Math.min(weight + FRAMING_BYTES, Value.MAX_BYTES)), rows);
    if (weight > MAX_OFFLOADED_BYTES) {
      output.send(encode.get());
      return completedFuture(null);
    }
    // While a worker encodes them, the loop goes on to compute other clients' rows.
    Reservation memory = output.memory().open(MemoryUse.RESULT);
    memory.record(Rows.COPIES * weight);
    return offload
        .compute(weight, encode)
        .thenAccept(output::send)
        .whenComplete((sent, failure) -> memory.close());
  }

  /** A failure leaves no half of a frame behind. */
  private ByteBuf write(ByteBuf out, List<Value[]> rows) {
    int start = out.writerIndex();
    try {
      encoder.write(out, rows);
      return out;
    } catch (RuntimeException | Error failure) {
      out.writerIndex(start);
      throw failure;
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
