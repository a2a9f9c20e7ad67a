package io.rowlock.server;

import io.netty.channel.Channel;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.handler.ssl.SslContext;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.rowlock.engine.disk.FileDisk;
import io.rowlock.engine.disk.StorageException;
import io.rowlock.engine.store.Store;
import io.rowlock.query.account.Peer;
import io.rowlock.query.database.Database;
import io.rowlock.query.session.Services;
import io.rowlock.query.value.Value;
import io.rowlock.query.variable.GlobalVariables;
import io.rowlock.thinclient.ThinFrontend;
import io.rowlock.xplugin.XFrontend;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running server. Its ports open last and close first. */
public final class Server implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Server.class);

  /** How long a shutdown waits for each kind of thread. */
  private static final long PATIENCE_SECONDS = 10;

  private static final int CORES = Runtime.getRuntime().availableProcessors();

  /** Busy loops find several requests at each wake-up, and leave cores to commits and workers. */
  private static final int LOOPS = Math.min((CORES + 1) / 2, 16);

  /** Unless a client asks for TLS sooner, the first logins go before the making of a key. */
  private static final long CERTIFICATE_DELAY_MILLIS = 500;

  /** What has been started, newest first. */
  private final Deque<Runnable> toStop = new ArrayDeque<>();

  private final Services services;
  private final int xPort;
  private final int thinPort;
  private final @Nullable Integer httpPort;

  /**
   * Fails with a {@link StartupException} or a {@link StorageException}, leaving nothing running.
   */
  public Server(ServerOptions options) {
    try {
      Store store = Store.open(FileDisk.open(options.data()), options.store());
      toStop.push(store::close);
      EventLoopGroup loops =
          new MultiThreadIoEventLoopGroup(
              LOOPS, threads("rowlock-loop"), NioIoHandler.newFactory());
      toStop.push(
          () ->
              loops
                  .shutdownGracefully(0, PATIENCE_SECONDS, TimeUnit.SECONDS)
                  .awaitUninterruptibly());
      ExecutorService workers =
          Executors.newFixedThreadPool(Math.min(2 + 2 * CORES, 16), threads("rowlock-worker"));
      toStop.push(() -> drain(workers));

      services = Database.open(store, workers, options.database());
      if (!options.bind().isLoopbackAddress() && services.accounts().hasPasswordlessRoot()) {
        throw new StartupException(
            "will not listen on "
                + options.bind().getHostAddress()
                + " while root has no password: set ROWLOCK_ROOT_PASSWORD on the first start, or use ALTER USER");
      }
      CompletableFuture<SslContext> tls = new CompletableFuture<>();
      if (options.certificate() != null) {
        tls.complete(Certificates.load(options.certificate()));
      }
      CompletableFuture<Boolean> tlsWanted = new CompletableFuture<>();
      Supplier<CompletableFuture<SslContext>> askForTls =
          () -> {
            tlsWanted.complete(true);
            return tls;
          };
      BiConsumer<Channel, Peer> x = startX(askForTls);
      BiConsumer<Channel, Peer> thin = startThin(askForTls);

      publishFacts(options);
      thinPort = listen(loops, options, options.thinPort(), "thin-client", thin);
      if (options.socket() != null) {
        toStop.push(Listener.onSocket(loops, options.socket(), x)::close);
      }
      xPort = listen(loops, options, options.xPort(), "X Protocol", x);
      httpPort =
          options.httpPort() == null
              ? null
              : listen(
                  loops,
                  options,
                  options.httpPort(),
                  "HTTP",
                  (channel, peer) -> HealthEndpoint.serve(channel));
      if (!tls.isDone()) {
        var unused =
            tlsWanted
                .completeOnTimeout(true, CERTIFICATE_DELAY_MILLIS, TimeUnit.MILLISECONDS)
                .thenRunAsync(() -> loadOwnCertificate(options.data(), tls), workers);
      }
    } catch (RuntimeException failure) {
      stopAll(toStop);
      throw failure;
    }
  }

  public Services services() {
    return services;
  }

  public int xPort() {
    return xPort;
  }

  public int thinPort() {
    return thinPort;
  }

  public @Nullable Integer httpPort() {
    return httpPort;
  }

  /** Closes every connection, which rolls back its transactions, and checkpoints the store. */
  @Override
  public synchronized void close() {
    stopAll(toStop);
  }

  private BiConsumer<Channel, Peer> startX(Supplier<CompletableFuture<SslContext>> tls) {
    XFrontend frontend = new XFrontend(services(), tls);
    toStop.push(() -> await(frontend.shutDown()));
    return frontend::serve;
  }

  /** It adds its functions to the query layer, so it starts before any port opens. */
  private BiConsumer<Channel, Peer> startThin(Supplier<CompletableFuture<SslContext>> tls) {
    ThinFrontend frontend = new ThinFrontend(services(), tls);
    toStop.push(() -> await(frontend.shutDown()));
    return frontend::serve;
  }

  private int listen(
      EventLoopGroup loops,
      ServerOptions options,
      int port,
      String purpose,
      BiConsumer<Channel, Peer> frontend) {
    Listener listener =
        Listener.onPort(loops, new InetSocketAddress(options.bind(), port), purpose, frontend);
    toStop.push(listener::close);
    return listener.port();
  }

  private void publishFacts(ServerOptions options) {
    GlobalVariables globals = services.globals();
    globals.publish("datadir", () -> Value.of(options.data().toAbsolutePath() + "/"));
    globals.publish("mysqlx_bind_address", () -> Value.of(options.bind().getHostAddress()));
    globals.publish("mysqlx_port", () -> Value.ofUnsigned(xPort()));
    globals.publish(
        "mysqlx_socket",
        () -> Value.of(options.socket() == null ? null : options.socket().toString()));
  }

  /** Making a key takes about a second, so a client that asks for TLS at once waits for it. */
  private static void loadOwnCertificate(Path data, CompletableFuture<SslContext> tls) {
    try {
      tls.complete(Certificates.load(Certificates.selfSigned(data)));
    } catch (RuntimeException failure) {
      LOG.error("TLS is not available: {}", failure.getMessage());
      tls.completeExceptionally(failure);
    }
  }

  private static ThreadFactory threads(String name) {
    return new DefaultThreadFactory(name, true);
  }

  /** Never interrupts: that would close the files that a worker is reading. */
  private static void drain(ExecutorService workers) {
    workers.shutdown();
    try {
      if (!workers.awaitTermination(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
        LOG.warn("A statement is still running; the store is closed under it");
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private static void await(CompletableFuture<?> closing) {
    closing
        .thenApply(done -> true)
        .completeOnTimeout(false, PATIENCE_SECONDS, TimeUnit.SECONDS)
        .join();
  }

  /** Stops each part even if an earlier one fails, and then throws the first failure. */
  private static void stopAll(Deque<Runnable> parts) {
    RuntimeException first = null;
    while (!parts.isEmpty()) {
      try {
        parts.pop().run();
      } catch (RuntimeException failure) {
        first = first == null ? failure : first;
      }
    }
    if (first != null) {
      throw first;
    }
  }
}
