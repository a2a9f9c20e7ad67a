package io.rowlock.xplugin;

import io.netty.channel.Channel;
import io.netty.handler.ssl.SslContext;
import io.rowlock.query.account.Peer;
import io.rowlock.query.session.Services;
import io.rowlock.query.value.Value;
import io.rowlock.query.variable.GlobalVariables;
import io.rowlock.query.variable.Variable;
import io.rowlock.xplugin.connection.ClientHandler;
import io.rowlock.xplugin.error.XError;
import io.rowlock.xplugin.expect.GtidSet;
import io.rowlock.xplugin.statement.SharedState;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;

/**
 * Serves the X Protocol on the channels that it is given. Making one loads no protobuf class: that
 * waits for the first message. Thread-safe.
 */
public final class XFrontend {
  private final SharedState shared;
  private final Supplier<CompletableFuture<SslContext>> tls;
  private final Map<Channel, ClientHandler> clients = new ConcurrentHashMap<>();
  private final AtomicInteger open = new AtomicInteger();
  private final LongAdder accepted = new LongAdder();
  private final LongAdder rejected = new LongAdder();
  private volatile boolean shuttingDown;

  /**
   * @param tls is asked whenever a client wants TLS
   */
  public XFrontend(Services services, Supplier<CompletableFuture<SslContext>> tls) {
    this.shared = new SharedState(services);
    this.tls = tls;
    GlobalVariables globals = services.globals();
    globals.publish(
        "gtid_executed", () -> Value.of(GtidSet.executedBy(services.transactions().store())));
    globals.publishStatus("Mysqlx_connections_accepted", accepted::toString);
    globals.publishStatus("Mysqlx_connections_rejected", rejected::toString);
    globals.publishStatus("Mysqlx_sessions", open::toString);
    globals.publishStatus("Prepared_stmt_count", shared.preparedCount()::toString);
  }

  /** Takes over an accepted channel that has its event loop. One too many is just closed. */
  public void serve(Channel channel, Peer peer) {
    if (!channel.eventLoop().inEventLoop()) {
      channel.eventLoop().execute(() -> serve(channel, peer));
      return;
    }
    if (open.incrementAndGet()
        > shared.services().globals().settings().number(Variable.MYSQLX_MAX_CONNECTIONS)) {
      open.decrementAndGet();
      rejected.increment();
      var unused = channel.close();
      return;
    }
    accepted.increment();
    ClientHandler client = new ClientHandler(channel, peer, shared, tls);
    clients.put(channel, client);
    channel.pipeline().addLast(client);
    channel
        .closeFuture()
        .addListener(
            closed -> {
              clients.remove(channel);
              open.decrementAndGet();
            });
    if (shuttingDown) {
      client.dismiss(XError.SHUTDOWN);
    }
  }

  /** Tells every client, rolls its transaction back and closes its connection. */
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
