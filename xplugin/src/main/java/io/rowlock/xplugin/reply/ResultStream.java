package io.rowlock.xplugin.reply;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.rowlock.frontend.connection.Offload;
import io.rowlock.frontend.connection.OutputBuffer;
import io.rowlock.frontend.result.RowPump;
import io.rowlock.frontend.result.StreamingSink;
import io.rowlock.protocol.x.ServerMessage;
import io.rowlock.query.plan.ResultColumn;
import io.rowlock.query.result.Rows;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Sends the result sets of one statement: all at once, or for a cursor some rows at a time. */
public final class ResultStream {
  private final OutputBuffer output;
  private final Offload offload;
  private final List<Rows> sets;
  private final boolean compact;
  private final Columns format;
  private int current;
  private boolean described;
  private boolean drained;
  private long rowsWanted;

  /**
   * @param compact whether metadata goes without names
   */
  public ResultStream(
      OutputBuffer output, Offload offload, List<Rows> sets, boolean compact, Columns format) {
    this.output = output;
    this.offload = offload;
    this.sets = sets;
    this.compact = compact;
    this.format = format;
  }

  /**
   * Sends up to so many more rows, and says whether that was all. As in MySQL, the end is noticed
   * only by a call that asks for a row too many.
   */
  public CompletableFuture<Boolean> send(long maxRows) {
    rowsWanted = maxRows;
    try {
      return advance();
    } catch (RuntimeException | Error failure) {
      return CompletableFuture.failedFuture(failure);
    }
  }

  private CompletableFuture<Boolean> advance() {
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
      CompletableFuture<Void> sent = sendRows(rows);
      if (!sent.isDone() || sent.isCompletedExceptionally()) {
        return sent.thenCompose(done -> advance());
      }
    }
    return completedFuture(current == sets.size());
  }

  private CompletableFuture<Void> sendRows(Rows rows) {
    StreamingSink sink =
        new StreamingSink(
            output,
            offload,
            (out, batch) -> format.writeRows(out, rows.columns(), batch),
            rowsWanted);
    return RowPump.run(rows, sink)
        .thenAccept(
            ended -> {
              drained = ended;
              rowsWanted = sink.rowsWanted();
            });
  }

  private void describe(Rows rows) {
    if (!described) {
      described = true;
      for (ResultColumn column : rows.columns()) {
        format.describe(column, compact).write(output.frames());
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
}
