package io.rowlock.classic.command;

import io.rowlock.classic.packet.PacketStream;
import io.rowlock.engine.thread.Futures;
import io.rowlock.query.session.LocalFiles;
import java.util.concurrent.CompletableFuture;

/**
 * The client's file for LOAD DATA LOCAL. It is asked for only while that statement runs, and only
 * by the name in it. The client sends it in packets of any size, and then an empty one.
 */
final class LocalFileTransfer implements LocalFiles.Transfer {
  private static final int REQUEST_MARK = 0xFB;

  private final PacketStream stream;
  private final CompletableFuture<Void> finished = new CompletableFuture<>();
  private boolean reading;
  private boolean unwanted;

  LocalFileTransfer(PacketStream stream, byte[] name) {
    this.stream = stream;
    stream.write(out -> out.writeByte(REQUEST_MARK).writeBytes(name));
  }

  /** Completes once the client has sent all of it. Until then it would read no answer. */
  CompletableFuture<Void> finished() {
    return finished;
  }

  @Override
  public CompletableFuture<byte[]> read() {
    reading = true;
    return stream
        .read()
        .whenComplete(
            (piece, failure) -> {
              reading = false;
              if (stream.isClosed() || (failure == null && piece.length == 0)) {
                finished.complete(null);
              } else if (unwanted) {
                close();
              }
            });
  }

  @Override
  public void close() {
    unwanted = true;
    if (!reading && !finished.isDone()) {
      Futures.onOutcome(read(), (discarded, failure) -> {});
    }
  }
}
