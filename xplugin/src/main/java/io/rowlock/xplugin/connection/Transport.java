package io.rowlock.xplugin.connection;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.handler.ssl.SslContext;
import io.rowlock.engine.memory.Reservation;
import io.rowlock.engine.thread.Workers;
import io.rowlock.frontend.connection.InputBuffer;
import io.rowlock.frontend.connection.Offload;
import io.rowlock.frontend.connection.OutputBuffer;
import io.rowlock.frontend.tls.TlsUpgrade;
import io.rowlock.protocol.x.Compression;
import io.rowlock.protocol.x.message.XConnection;
import io.rowlock.query.account.Peer;
import io.rowlock.query.exec.Failures;
import io.rowlock.query.session.Connection;
import io.rowlock.xplugin.error.FatalError;
import io.rowlock.xplugin.error.XError;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The bytes of one connection, both ways, with its TLS and its compression. */
final class Transport {
  final InputBuffer input;
  final OutputBuffer output;
  final Offload offload;

  private final Channel channel;
  private final Workers workers;
  private final Connection connection;
  private Peer peer;
  private @Nullable Compression compression;

  Transport(
      Channel channel,
      Peer peer,
      Workers workers,
      Connection connection,
      InputBuffer input,
      OutputBuffer output) {
    this.channel = channel;
    this.peer = peer;
    this.workers = workers;
    this.connection = connection;
    this.input = input;
    this.output = output;
    offload = new Offload(connection, workers);
    showTls("", "");
    connection.status().put("Mysqlx_compression_algorithm", "");
  }

  Peer peer() {
    return peer;
  }

  /** What has been written so far goes in clear. */
  void startTls(SslContext context) {
    output.flush();
    peer = new Peer(peer.address(), peer.local(), true);
    TlsUpgrade.start(channel, context, input.drain(), workers.priority(), this::showTls);
  }

  void compressWith(Compression.Options options) {
    if (compression != null) {
      output.flush();
      compression.close();
    }
    Compression agreed = new Compression(options);
    compression = agreed;
    output.encodeWith(frames -> compressed(frames, agreed));
    connection.status().put("Mysqlx_compression_algorithm", options.algorithm().name());
  }

  /** Puts the message's frames before those that have yet to be read. */
  CompletableFuture<Void> expand(XConnection.Compression message, long maxBytes) {
    Compression agreed = compression;
    if (agreed == null) {
      throw new FatalError(XError.COMPRESSION_OFF.error());
    }
    long size = Compression.expandedSizeOf(message, maxBytes);
    Reservation memory = input.requestMemory();
    return memory
        .growWhenFree(memory.bytes() + size, connection.home())
        .exceptionally(
            failure -> {
              throw new FatalError(Failures.explain(failure));
            })
        .thenCompose(
            granted ->
                offload.compute(
                    Math.max(size, message.getPayload().size()),
                    () -> agreed.expand(message, maxBytes)))
        .thenAccept(input::addExpanded);
  }

  void close() {
    offload.close();
    if (compression != null) {
      compression.close();
    }
  }

  private ByteBuf compressed(ByteBuf frames, Compression agreed) {
    if (!Compression.isWorthwhile(frames.readableBytes())) {
      return frames;
    }
    try {
      ByteBuf out =
          frames.isDirect() ? channel.alloc().ioBuffer() : Unpooled.buffer(frames.readableBytes());
      agreed.compress(frames, out);
      return out;
    } finally {
      frames.release();
    }
  }

  private void showTls(String version, String cipher) {
    connection.status().put("Mysqlx_ssl_active", version.isEmpty() ? "OFF" : "ON");
    connection.status().put("Mysqlx_ssl_version", version);
    connection.status().put("Mysqlx_ssl_cipher", cipher);
  }
}
