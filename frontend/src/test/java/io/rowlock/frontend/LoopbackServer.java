package io.rowlock.frontend;

import io.netty.channel.EventLoopGroup;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.rowlock.engine.disk.FileDisk;
import io.rowlock.engine.store.Store;
import io.rowlock.engine.store.StoreOptions;
import io.rowlock.engine.thread.Workers;
import io.rowlock.frontend.listen.Acceptor;
import io.rowlock.frontend.listen.EventLoops;
import io.rowlock.frontend.listen.SocketLimit;
import io.rowlock.frontend.tls.ServerTls;
import io.rowlock.query.database.DatabaseOptions;
import io.rowlock.query.database.Databases;
import io.rowlock.query.session.Connection;
import io.rowlock.query.session.Database;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;

/** Serves the given protocols on free loopback ports, with TLS. */
public final class LoopbackServer extends ServerFixture {
  /** A frontend's constructor, such as {@code XFrontend::new}. */
  public interface Maker {
    Frontend make(Database database, ServerTls tls);
  }

  private final UnaryOperator<DatabaseOptions> tuning;
  private final List<Maker> makers;
  private final Deque<Runnable> stops = new ArrayDeque<>();
  private final Map<Connection.Protocol, Integer> ports = new EnumMap<>(Connection.Protocol.class);
  private Database database;

  private LoopbackServer(UnaryOperator<DatabaseOptions> tuning, List<Maker> makers) {
    this.tuning = tuning;
    this.makers = makers;
    open();
  }

  public static LoopbackServer start(Maker... makers) {
    return startTuned(options -> options, makers);
  }

  public static LoopbackServer startTuned(UnaryOperator<DatabaseOptions> tuning, Maker... makers) {
    return new LoopbackServer(tuning, List.of(makers));
  }

  @Override
  public Database database() {
    return database;
  }

  @Override
  public int xPort() {
    return ports.get(Connection.Protocol.X);
  }

  @Override
  public int thinPort() {
    return ports.get(Connection.Protocol.THIN);
  }

  @Override
  public int mysqlPort() {
    return ports.get(Connection.Protocol.CLASSIC);
  }

  @Override
  protected void open() {
    Store store = Store.open(FileDisk.open(data()), StoreOptions.defaults());
    stops.push(store::close);
    EventLoopGroup loops = new EventLoops(1, new DefaultThreadFactory("loop"));
    stops.push(() -> loops.shutdownGracefully(0, 10, TimeUnit.SECONDS).awaitUninterruptibly());
    Workers workers = new Workers(Runtime.getRuntime().availableProcessors());
    stops.push(workers::close);
    database =
        Databases.open(
            store, workers, tuning.apply(DatabaseOptions.defaults(data().resolve("tmp"))));
    SocketLimit sockets = new SocketLimit();
    ServerTls tls = new ServerTls(null, data());
    for (Maker maker : makers) {
      Frontend frontend = maker.make(database, tls);
      stops.push(() -> frontend.shutDown().join());
      InetSocketAddress anyPort = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
      Acceptor acceptor =
          Acceptor.onPort(loops, sockets, anyPort, Duration.ZERO, "test", frontend::serve);
      stops.push(acceptor::close);
      ports.put(frontend.protocol(), acceptor.port());
      if (frontend.protocol() != Connection.Protocol.THIN) {
        Path path = frontend.protocol() == Connection.Protocol.X ? socket() : mysqlSocket();
        stops.push(Acceptor.onSocket(loops, sockets, path, frontend::serve)::close);
      }
    }
    tls.completeSoon(workers.priority());
  }

  @Override
  protected void stop() {
    while (!stops.isEmpty()) {
      stops.pop().run();
    }
  }
}
