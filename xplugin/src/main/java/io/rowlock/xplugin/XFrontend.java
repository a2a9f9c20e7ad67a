package io.rowlock.xplugin;

import io.netty.channel.Channel;
import io.netty.handler.ssl.SslContext;
import io.rowlock.frontend.ConnectionLimit;
import io.rowlock.frontend.Frontend;
import io.rowlock.query.account.Peer;
import io.rowlock.query.session.Connection;
import io.rowlock.query.session.Database;
import io.rowlock.query.variable.GlobalVariables;
import io.rowlock.xplugin.connection.XClientConnection;
import io.rowlock.xplugin.error.XError;
import io.rowlock.xplugin.statement.SharedState;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * Serves the X Protocol on the channels that it is given. Making one loads no protobuf class: that
 * waits for the first message. Thread-safe.
 */
public final class XFrontend implements Frontend {
  private final SharedState shared;
  private final Supplier<CompletableFuture<SslContext>> tls;
  private final Map<Channel, XClientConnection> clients = new ConcurrentHashMap<>();
  private final ConnectionLimit limit;
  private volatile boolean shuttingDown;

  /**
   * @param tls is asked whenever a client wants TLS
   */
  public XFrontend(Database database, Supplier<CompletableFuture<SslContext>> tls) {
    this.shared = new SharedState(database);
    this.tls = tls;
    GlobalVariables globals = database.globals();
    this.limit = new ConnectionLimit(globals);

    globals.publishStatus("Mysqlx_connections_accepted", () -> Long.toString(limit.accepted()));
    globals.publishStatus("Mysqlx_connections_rejected", () -> Long.toString(limit.rejected()));
    globals.publishStatus("Mysqlx_sessions", () -> Integer.toString(limit.open()));
    globals.publishStatus("Prepared_stmt_count", shared.preparedCount()::toString);
  }

  @Override
  public Connection.Protocol protocol() {
    return Connection.Protocol.X;
  }

  @Override
  public void serve(Channel channel, Peer peer) {
    if (!channel.eventLoop().inEventLoop()) {
      channel.eventLoop().execute(() -> serve(channel, peer));
      return;
    }
    if (!limit.tryEnter()) {
      var unused = channel.close();
      return;
    }

    XClientConnection client = new XClientConnection(channel, peer, shared, tls);
    clients.put(channel, client);
    channel.pipeline().addLast(client);
    channel
        .closeFuture()
        .addListener(
            closed -> {
              clients.remove(channel);
              limit.leave();
            });
    if (shuttingDown) {
      client.dismiss(XError.SHUTDOWN);
    }
  }

  /** Tells every client, rolls its transaction back and closes its connection. */
  @Override
  public CompletableFuture<Void> shutDown() {
    shuttingDown = true;
    List<CompletableFuture<Void>> closings = new ArrayList<>();
    clients.forEach(
        (channel, client) -> {
          CompletableFuture<Void> closed = new CompletableFuture<>();
          closings.add(closed);
          channel.eventLoop().execute(() -> client.dismiss(XError.SHUTDOWN));
          channel.closeFuture().addListener(done -> closed.complete(null));
        });
    return CompletableFuture.allOf(closings.toArray(CompletableFuture[]::new));
  }
}
