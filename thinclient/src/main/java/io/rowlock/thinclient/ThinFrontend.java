package io.rowlock.thinclient;

import io.netty.channel.Channel;
import io.netty.handler.ssl.SslContext;
import io.rowlock.engine.store.Store;
import io.rowlock.frontend.ConnectionLimit;
import io.rowlock.frontend.Frontend;
import io.rowlock.query.account.Peer;
import io.rowlock.query.object.BinaryTypes;
import io.rowlock.query.object.Metadata;
import io.rowlock.query.session.Connection;
import io.rowlock.query.session.Database;
import io.rowlock.thinclient.cache.Caches;
import io.rowlock.thinclient.cache.ClusterState;
import io.rowlock.thinclient.connection.ThinConnection;
import io.rowlock.thinclient.dispatch.Routes;
import io.rowlock.thinclient.operation.AtomicLongs;
import io.rowlock.thinclient.operation.CacheOperations;
import io.rowlock.thinclient.operation.ClusterOperations;
import io.rowlock.thinclient.operation.ConnectionOperations;
import io.rowlock.thinclient.operation.ContinuousQuery;
import io.rowlock.thinclient.operation.KeyValueOperations;
import io.rowlock.thinclient.operation.Scan;
import io.rowlock.thinclient.operation.Sets;
import io.rowlock.thinclient.operation.Streamer;
import io.rowlock.thinclient.operation.TypeOperations;
import io.rowlock.thinclient.sql.SqlOperations;
import io.rowlock.thinclient.transaction.Reaper;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** Serves thin clients on the channels that it is given. Thread-safe. */
public final class ThinFrontend implements Frontend {
  private final ThinConnection.Shared shared;

  /** Each open channel, and what completes once it has closed and holds nothing. */
  private final Map<Channel, CompletableFuture<Boolean>> open = new ConcurrentHashMap<>();

  private final ConnectionLimit limit;
  private volatile boolean stopping;

  /**
   * @param tls asked when a client starts TLS
   */
  public ThinFrontend(Database database, Supplier<CompletableFuture<SslContext>> tls) {
    limit = new ConnectionLimit(database.globals());
    Store store = database.store();
    Metadata metadata = new Metadata(store);
    BinaryTypes types = database.binaryTypes();
    Caches caches = new Caches(database, types, new ClusterState(metadata));

    Routes routes = statelessRoutes();
    TypeOperations.addTo(routes, types);
    ClusterOperations.addTo(routes, caches.state(), store.id());

    shared = new ThinConnection.Shared(caches, new Reaper(caches), routes, tls);
    shared.reaper().start();
  }

  @Override
  public Connection.Protocol protocol() {
    return Connection.Protocol.THIN;
  }

  @Override
  public void serve(Channel channel, Peer peer) {
    if (!limit.tryEnter()) {
      var unused = channel.close();
      return;
    }
    CompletableFuture<Boolean> released = ThinConnection.serve(shared, channel, peer);
    open.put(channel, released);
    var unused =
        released.thenRun(
            () -> {
              open.remove(channel);
              limit.leave();
            });
    if (stopping) {
      var ignored = channel.close();
    }
  }

  /**
   * Closes every connection, which rolls back its transactions, and stops deleting expired entries.
   */
  @Override
  public CompletableFuture<Void> shutDown() {
    stopping = true;
    List<CompletableFuture<?>> pending = new ArrayList<>(List.of(shared.reaper().stop()));
    open.forEach(
        (channel, released) -> {
          var unused = channel.close();
          pending.add(released);
        });
    return CompletableFuture.allOf(pending.toArray(CompletableFuture<?>[]::new));
  }

  /** Links the operations' code, which takes a tenth of a second, before there is a store. */
  public static void preload() {
    statelessRoutes();
  }

  private static Routes statelessRoutes() {
    Routes routes = new Routes();
    ConnectionOperations.addTo(routes);
    KeyValueOperations.addTo(routes);
    CacheOperations.addTo(routes);
    Scan.addTo(routes);
    SqlOperations.addTo(routes);
    ContinuousQuery.addTo(routes);
    Streamer.addTo(routes);
    AtomicLongs.addTo(routes);
    Sets.addTo(routes);
    return routes;
  }
}
