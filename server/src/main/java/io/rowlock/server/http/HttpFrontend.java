package io.rowlock.server.http;

import io.netty.channel.Channel;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.ssl.SslContext;
import io.rowlock.frontend.connection.Channels;
import io.rowlock.frontend.tls.TlsDetector;
import io.rowlock.query.account.Peer;
import io.rowlock.query.session.Database;
import io.rowlock.server.monitor.Monitor;
import java.util.Collection;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Serves HTTP, plain or with TLS, on the channels that it is given. Thread-safe. */
public final class HttpFrontend {
  static final int MAX_CONNECTIONS = 256;
  static final int MAX_LINE_BYTES = 4 << 10;

  /** Browsers send every cookie of every other program on the same host. */
  static final int MAX_HEADER_BYTES = 16 << 10;

  private final Supplier<TlsDetector> tlsDetector;
  private final Supplier<HttpRoutes> makeRoutes;
  private final AtomicInteger open = new AtomicInteger();
  private @Nullable HttpRoutes routes;

  /**
   * @param reader one thread, which gathers what is shown and may block
   * @param hostNames by which clients may call the server, besides {@code localhost} and its
   *     address
   */
  public HttpFrontend(
      Database database,
      Monitor monitor,
      Executor reader,
      Supplier<CompletableFuture<SslContext>> tls,
      Collection<String> hostNames) {
    this.tlsDetector = () -> new TlsDetector(tls, database.transactions().workers().priority());
    this.makeRoutes =
        () ->
            new HttpRoutes(
                database.store(),
                new SameSite(hostNames),
                new Logins(database.accounts(), System::nanoTime),
                new Console(monitor, reader));
  }

  /** Sets up an accepted channel, on its event loop. One too many is closed. */
  public void serve(Channel channel, Peer peer) {
    channel.closeFuture().addListener(closed -> open.decrementAndGet());
    if (open.incrementAndGet() > MAX_CONNECTIONS) {
      Channels.close(channel);
      return;
    }
    HttpDecoderConfig limits =
        new HttpDecoderConfig()
            .setMaxInitialLineLength(MAX_LINE_BYTES)
            .setMaxHeaderSize(MAX_HEADER_BYTES);
    channel
        .pipeline()
        .addLast(tlsDetector.get(), new HttpServerCodec(limits), new Exchange(routes(), peer));
  }

  /** Made for the first client, so that a start loads none of it. */
  private synchronized HttpRoutes routes() {
    if (routes == null) {
      routes = makeRoutes.get();
    }
    return routes;
  }
}
