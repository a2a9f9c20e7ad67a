package io.rowlock.xplugin;

import io.netty.channel.Channel;
import io.netty.handler.ssl.SslContext;
import io.rowlock.frontend.Frontend;
import io.rowlock.frontend.connection.ClientConnection;
import io.rowlock.query.account.Peer;
import io.rowlock.query.session.Connection;
import io.rowlock.query.session.Database;
import io.rowlock.query.variable.GlobalVariables;
import io.rowlock.xplugin.connection.XClientConnection;
import io.rowlock.xplugin.statement.SharedState;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * Serves the X Protocol on the channels that it is given. Making one loads no protobuf class: that
 * waits for the first message. Thread-safe.
 */
public final class XFrontend extends Frontend {
  private final SharedState shared;
  private final Supplier<CompletableFuture<SslContext>> tls;

  /**
   * @param tls is asked whenever a client wants TLS
   */
  public XFrontend(Database database, Supplier<CompletableFuture<SslContext>> tls) {
    super(Connection.Protocol.X, database.globals());
    this.shared = new SharedState(database);
    this.tls = tls;
    GlobalVariables globals = database.globals();
    globals.publishStatus("Mysqlx_connections_accepted", () -> Long.toString(acceptedCount()));
    globals.publishStatus("Mysqlx_connections_rejected", () -> Long.toString(rejectedCount()));
    globals.publishStatus("Mysqlx_sessions", () -> Integer.toString(openCount()));
  }

  @Override
  protected ClientConnection connect(Channel channel, Peer peer) {
    return new XClientConnection(channel, peer, shared, tls);
  }
}
