package io.rowlock.xplugin.connection;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.handler.ssl.CipherSuiteConverter;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslHandler;
import io.rowlock.frontend.connection.Offload;
import io.rowlock.frontend.connection.OutputBuffer;
import io.rowlock.protocol.x.Compression;
import io.rowlock.protocol.x.message.XConnection;
import io.rowlock.query.account.Peer;
import io.rowlock.query.memory.ClientAccount;
import io.rowlock.xplugin.error.FatalError;
import io.rowlock.xplugin.error.XError;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/** The bytes of one connection, both ways, with its TLS and its compression. */
final class Transport {
  final Inbox inbox;
  final OutputBuffer output;
  final Offload offload;

  private final Channel channel;
  private final Executor workers;
  private final Map<String, String> status;
  private Peer peer;
  private @Nullable Compression compression;

  /**
   * @param status the connection's own lines of SHOW STATUS
   */
  Transport(
      Channel channel,
      Peer peer,
      Executor workers,
      Map<String, String> status,
      ClientAccount memory) {
    this.channel = channel;
    this.peer = peer;
    this.workers = workers;
    this.status = status;
    inbox = new Inbox(memory);
    output = new OutputBuffer(channel, memory);
    offload = new Offload(channel.eventLoop(), workers);
    showTls("", "");
    status.put("Mysqlx_compression_algorithm", "");
  }

  Peer peer() {
    return peer;
  }

  /**
   * What has been written so far goes in clear. What has been received but not read is taken as the
   * start of the handshake, so that nothing sent in clear can pass for encrypted.
   */
  void startTls(SslContext context) {
    output.flush();
    SslHandler handler = context.newHandler(channel.alloc(), workers);
    handler.setHandshakeTimeoutMillis(0); // The time-out for logging in covers it.
    handler
        .handshakeFuture()
        .addListener(
            handshake -> {
              if (handshake.isSuccess()) {
                SSLSession session = handler.engine().getSession();
                String cipher = session.getCipherSuite();
                showTls(
                    session.getProtocol(),
                    Objects.requireNonNullElse(
                        CipherSuiteConverter.toOpenSsl(cipher, false), cipher));
              }
            });
    peer = new Peer(peer.address(), peer.local(), true);
    channel
        .pipeline()
        .addFirst(handler)
        .fireChannelRead(Unpooled.wrappedBuffer(inbox.drain()))
        .fireChannelReadComplete();
  }

  void compressWith(Compression.Options options) {
    if (compression != null) {
      output.flush();
      compression.close();
    }
    compression = new Compression(options);
    output.compressWith(compression);
    status.put("Mysqlx_compression_algorithm", options.algorithm().name());
  }

  /** Puts the message's frames at the head of the inbox. */
  CompletableFuture<Void> expand(XConnection.Compression message, long maxBytes) {
    Compression agreed = compression;
    if (agreed == null) {
      throw new FatalError(XError.COMPRESSION_OFF.error());
    }
    long allowed = Math.min(maxBytes, inbox.allowedExpansion());
    return offload
        .compute(
            Math.max(message.getUncompressedSize(), message.getPayload().size()),
            () -> agreed.expand(message, allowed))
        .thenAccept(inbox::addExpanded);
  }

  /** Sends what has been written, and nothing after it. */
  void close() {
    offload.close();
    inbox.close();
    output.close();
    if (compression != null) {
      compression.close();
    }
  }

  private void showTls(String version, String cipher) {
    status.put("Mysqlx_ssl_active", version.isEmpty() ? "OFF" : "ON");
    status.put("Mysqlx_ssl_version", version);
    status.put("Mysqlx_ssl_cipher", cipher);
  }
}
