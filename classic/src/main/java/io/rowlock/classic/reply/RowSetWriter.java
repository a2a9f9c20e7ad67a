package io.rowlock.classic.reply;

import static io.rowlock.protocol.classic.PacketWriter.lengthEncoded;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.netty.buffer.ByteBuf;
import io.rowlock.classic.packet.PacketStream;
import io.rowlock.frontend.result.RowPump;
import io.rowlock.frontend.result.StreamingSink;
import io.rowlock.protocol.classic.PacketWriter;
import io.rowlock.query.result.Rows;
import io.rowlock.sql.value.Value;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Sends one result set: all at once, or for a cursor some rows at a time. */
public final class RowSetWriter {
  private final PacketStream stream;
  private final Rows rows;
  private final RowStyle style;
  private final ColumnFormat[] columns;
  private boolean drained;

  public RowSetWriter(PacketStream stream, Rows rows, RowStyle style, ResultEncoding encoding) {
    this.stream = stream;
    this.rows = rows;
    this.style = style;
    columns = new ColumnFormat[rows.columns().size()];
    Arrays.setAll(columns, i -> new ColumnFormat(rows.columns().get(i), encoding));
  }

  /** The count of columns and their definitions. */
  public void describe() {
    stream.write(out -> lengthEncoded(out, columns.length));
    for (ColumnFormat column : columns) {
      stream.write(column::writeDefinition);
    }
  }

  /** Sends up to so many more rows, and says whether there were fewer. */
  public CompletableFuture<Boolean> send(long maxRows) {
    if (drained) {
      return completedFuture(maxRows > 0);
    }
    StreamingSink sink = new StreamingSink(stream.output, stream.offload, this::encode, maxRows);
    return RowPump.run(rows, sink)
        .thenApply(
            ended -> {
              drained = ended;
              return sink.rowsWanted() > 0;
            });
  }

  private void encode(ByteBuf out, List<Value[]> batch) {
    PacketWriter writer = stream.writer;
    int first = writer.sequence();
    try {
      for (Value[] row : batch) {
        int start = writer.begin(out);
        style.write(out, columns, row);
        writer.end(out, start);
      }
    } catch (RuntimeException | Error failure) {
      // None of the batch is sent, so the error takes the number of its first row.
      writer.setSequence(first);
      throw failure;
    }
  }
}
