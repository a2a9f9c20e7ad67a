package io.rowlock.thinclient;

import io.netty.channel.Channel;
import io.netty.handler.ssl.SslContext;
import io.rowlock.engine.store.Store;
import io.rowlock.frontend.Frontend;
import io.rowlock.frontend.connection.ClientConnection;
import io.rowlock.frontend.tls.TlsDetector;
import io.rowlock.query.account.Peer;
import io.rowlock.query.object.BinaryTypes;
import io.rowlock.query.object.Metadata;
import io.rowlock.query.session.Connection;
import io.rowlock.query.session.Database;
import io.rowlock.thinclient.cache.Caches;
import io.rowlock.thinclient.cache.ClusterState;
import io.rowlock.thinclient.connection.ThinClientConnection;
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
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/** Serves thin clients on the channels that it is given. Thread-safe. */
public final class ThinFrontend extends Frontend {
  private final ThinClientConnection.Shared shared;

  /**
   * @param tls asked when a client starts TLS
   */
  public ThinFrontend(Database database, Supplier<CompletableFuture<SslContext>> tls) {
    super(Connection.Protocol.THIN, database.globals());
    Store store = database.store();
    Metadata metadata = new Metadata(store);
    BinaryTypes types = database.binaryTypes();
    Caches caches = new Caches(database, types, new ClusterState(metadata));

    Routes routes = statelessRoutes();
    TypeOperations.addTo(routes, types);
    ClusterOperations.addTo(routes, caches.state(), store.id());

    shared = new ThinClientConnection.Shared(caches, new Reaper(caches), routes, tls);
    shared.reaper().start();
  }

  @Override
  protected ClientConnection connect(Channel channel, Peer peer) {
    Executor workers = shared.caches().database().transactions().workers().priority();
    channel.pipeline().addLast(new TlsDetector(shared.tls(), workers));
    return new ThinClientConnection(shared, channel, peer);
  }

  /**
   * Closes every connection, which rolls back its transactions, and stops deleting expired entries.
   */
  @Override
  public CompletableFuture<Void> shutDown() {
    return CompletableFuture.allOf(shared.reaper().stop(), super.shutDown());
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
