package io.rowlock.server;

import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.rowlock.classic.ClassicFrontend;
import io.rowlock.engine.disk.FileDisk;
import io.rowlock.engine.disk.StorageException;
import io.rowlock.engine.store.Store;
import io.rowlock.engine.thread.Futures;
import io.rowlock.engine.thread.Workers;
import io.rowlock.frontend.StartupException;
import io.rowlock.frontend.connection.Deadline;
import io.rowlock.frontend.listen.Acceptor;
import io.rowlock.frontend.listen.EventLoops;
import io.rowlock.frontend.listen.SocketLimit;
import io.rowlock.frontend.tls.Privacy;
import io.rowlock.frontend.tls.ServerTls;
import io.rowlock.query.account.Accounts;
import io.rowlock.query.account.Peer;
import io.rowlock.query.database.Databases;
import io.rowlock.query.session.Database;
import io.rowlock.query.variable.GlobalVariables;
import io.rowlock.server.http.HttpFrontend;
import io.rowlock.server.monitor.Monitor;
import io.rowlock.sql.value.Value;
import io.rowlock.thinclient.ThinFrontend;
import io.rowlock.xplugin.XFrontend;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;
import java.util.function.BiConsumer;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running server. Its ports open last and close first. */
public final class Server implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Server.class);

  private static final int CORES = Runtime.getRuntime().availableProcessors();

  /** Busy loops find several requests at each wake-up, and leave cores to commits and workers. */
  private static final int LOOPS = Math.min((CORES + 1) / 2, 16);

  /** Unless a client asks for TLS sooner, the first logins go before the making of a key. */
  private static final Duration KEY_DELAY = Duration.ofMillis(500);

  /** Open files are counted for the process, however many servers it runs. */
  private static final SocketLimit SOCKETS = new SocketLimit();

  private final Shutdown shutdown = new Shutdown();
  private final CompletableFuture<Optional<String>> broken = new CompletableFuture<>();
  private final ServerOptions options;
  private final EventLoopGroup loops;
  private final Database database;
  private final int xPort;
  private final int thinPort;
  private final @Nullable Integer mysqlPort;
  private final @Nullable Integer httpPort;

  /**
   * Fails with a {@link StartupException} or a {@link StorageException}, leaving nothing running.
   */
  public Server(ServerOptions options) {
    this.options = options;
    try {
      ServerTls tls = new ServerTls(options.certificate(), options.data());
      Store store = Store.open(FileDisk.open(options.data()), options.store());
      shutdown.add(store::close);
      Futures.detach(store.whenBroken().thenAccept(this::storeHasFailed));
      Privacy.restrict(options.data());
      loops = new EventLoops(LOOPS, threads("rowlock-loop"));
      shutdown.addLoops(loops);
      Optional<String> loopFailed = Optional.of("an event loop has failed");
      loops.forEach(
          loop -> loop.terminationFuture().addListener(ended -> broken.complete(loopFailed)));
      Workers workers = new Workers(CORES);
      shutdown.add(workers::close);

      database = Databases.open(store, workers, options.database());
      requireSafeAddress(options.bind(), database.accounts());
      Monitor monitor =
          new Monitor(
              database, loops, options.times().slowStatement(), options.times().idleTransaction());
      shutdown.add(monitor::close);

      XFrontend x = new XFrontend(database, tls);
      shutdown.addFrontend(x::shutDown);
      ClassicFrontend classic = new ClassicFrontend(database, tls);
      shutdown.addFrontend(classic::shutDown);
      ThinFrontend thin = new ThinFrontend(database, tls);
      shutdown.addFrontend(thin::shutDown);

      publishFacts();
      thinPort = listen(options.thinPort(), "thin-client", thin::serve);
      if (options.socket() != null) {
        shutdown.add(Acceptor.onSocket(loops, SOCKETS, options.socket(), x::serve)::close);
      }
      xPort = listen(options.xPort(), "X Protocol", x::serve);
      mysqlPort = startClassic(options.mysql(), classic);
      httpPort = options.http() == null ? null : startHttp(options.http(), monitor, tls);
      tls.completeSoon(workers.priority());
      EventLoop timer = loops.next();
      timer.execute(() -> new Deadline(timer).set(KEY_DELAY, tls::prepare));
    } catch (RuntimeException failure) {
      shutdown.run();
      throw failure;
    }
  }

  public Database database() {
    return database;
  }

  public int xPort() {
    return xPort;
  }

  public int thinPort() {
    return thinPort;
  }

  public @Nullable Integer mysqlPort() {
    return mysqlPort;
  }

  public @Nullable Integer httpPort() {
    return httpPort;
  }

  /**
   * Blocks until it is being closed, which gives nothing, or until one of its event loops has ended
   * or its store can take no more commits, which gives the reason. It can then neither serve nor
   * stop cleanly.
   */
  public Optional<String> awaitBreakdown() {
    return broken.join();
  }

  /** Closes every connection, which rolls back its transactions, and checkpoints the store. */
  @Override
  public synchronized void close() {
    broken.complete(Optional.empty());
    shutdown.run();
  }

  private void storeHasFailed(Throwable cause) {
    String why = cause instanceof StorageException ? cause.getMessage() : cause.toString();
    broken.complete(Optional.of("the store has failed (" + why + ")"));
  }

  static void requireSafeAddress(InetAddress bind, Accounts accounts) {
    if (!bind.isLoopbackAddress() && accounts.hasPasswordlessRoot()) {
      throw new StartupException(
          "will not listen on "
              + bind.getHostAddress()
              + " while root has no password: set ROWLOCK_ROOT_PASSWORD on the first start, or use ALTER USER");
    }
  }

  /** Returns the port, or null if the server goes on without it. */
  private @Nullable Integer startClassic(ServerOptions.Mysql mysql, ClassicFrontend frontend) {
    if (mysql.socket() != null) {
      shutdown.add(Acceptor.onSocket(loops, SOCKETS, mysql.socket(), frontend::serve)::close);
    }
    Integer port = mysql.port();
    return port == null
        ? null
        : ifFree(
            mysql.required(),
            "the classic protocol's port",
            "--mysql-port",
            () -> listen(port, "classic protocol", frontend::serve));
  }

  /** Returns the port, or null if the server goes on without it. */
  private @Nullable Integer startHttp(ServerOptions.Http http, Monitor monitor, ServerTls tls) {
    // A thread of its own, so that the console answers while every worker is busy.
    ExecutorService reader = Executors.newSingleThreadExecutor(threads("rowlock-console"));
    shutdown.add(reader::shutdown);
    List<String> names = new ArrayList<>(http.hostNames());
    names.add(new InetSocketAddress(options.bind(), 0).getHostString());
    return ifFree(
        http.required(),
        "the console",
        "--http-port",
        () -> {
          int port =
              listen(
                  http.port(),
                  "HTTP",
                  new HttpFrontend(database, monitor, reader, tls, names)::serve);
          monitor.timeCommits();
          return port;
        });
  }

  /** Opens a port. One that nobody has asked for by its flag may be taken, which gives null. */
  private static @Nullable Integer ifFree(
      boolean required, String purpose, String flag, IntSupplier opening) {
    try {
      return opening.getAsInt();
    } catch (StartupException taken) {
      if (required) {
        throw taken;
      }
      LOG.warn(
          "Going on without {}: {}. Set {} to another port, or to off",
          purpose,
          taken.getMessage(),
          flag);
      return null;
    }
  }

  private int listen(int port, String purpose, BiConsumer<Channel, Peer> frontend) {
    Acceptor acceptor =
        Acceptor.onPort(
            loops,
            SOCKETS,
            new InetSocketAddress(options.bind(), port),
            options.times().keepAlive(),
            purpose,
            frontend);
    shutdown.add(acceptor::close);
    return acceptor.port();
  }

  private void publishFacts() {
    GlobalVariables globals = database.globals();
    globals.publish("datadir", () -> Value.of(options.data().toAbsolutePath() + "/"));
    globals.publish("mysqlx_bind_address", () -> Value.of(options.bind().getHostAddress()));
    globals.publish("bind_address", () -> Value.of(options.bind().getHostAddress()));
    globals.publish("port", () -> Value.ofUnsigned(Objects.requireNonNullElse(mysqlPort(), 0)));
    globals.publish("socket", () -> Value.of(Objects.toString(options.mysql().socket(), null)));
    globals.publish("tls_version", () -> Value.of("TLSv1.2,TLSv1.3"));
    globals.publish("mysqlx_port", () -> Value.ofUnsigned(xPort()));
    globals.publish("mysqlx_socket", () -> Value.of(Objects.toString(options.socket(), null)));
  }

  private static ThreadFactory threads(String name) {
    return new DefaultThreadFactory(name, true);
  }
}
