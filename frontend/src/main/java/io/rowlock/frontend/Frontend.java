package io.rowlock.frontend;

import io.netty.channel.Channel;
import io.rowlock.engine.thread.Futures;
import io.rowlock.frontend.connection.Channels;
import io.rowlock.frontend.connection.ClientConnection;
import io.rowlock.query.account.Peer;
import io.rowlock.query.session.Connection;
import io.rowlock.query.variable.GlobalVariables;
import io.rowlock.query.variable.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;

/** Serves one protocol on the channels that it is given. Thread-safe. */
public abstract class Frontend {
  private final Connection.Protocol protocol;
  private final GlobalVariables globals;
  private final Map<Channel, ClientConnection> clients = new ConcurrentHashMap<>();
  private final AtomicInteger open = new AtomicInteger();
  private final LongAdder accepted = new LongAdder();
  private final LongAdder rejected = new LongAdder();
  private volatile boolean shuttingDown;

  protected Frontend(Connection.Protocol protocol, GlobalVariables globals) {
    this.protocol = protocol;
    this.globals = globals;
  }

  /** Makes the handler that goes last in the channel's pipeline, and adds any that go before it. */
  protected abstract ClientConnection connect(Channel channel, Peer peer);

  /** Closes a channel for which there is no room. */
  protected void turnAway(Channel channel) {
    Channels.close(channel);
  }

  public final Connection.Protocol protocol() {
    return protocol;
  }

  /**
   * Takes over an accepted channel, on that channel's event loop. One more than {@code
   * max_connections} is turned away.
   */
  public final void serve(Channel channel, Peer peer) {
    long limit = globals.settings().number(Variable.MYSQLX_MAX_CONNECTIONS);
    if (open.getAndUpdate(count -> count < limit ? count + 1 : count) >= limit) {
      rejected.increment();
      turnAway(channel);
      return;
    }
    accepted.increment();
    ClientConnection client = connect(channel, peer);
    clients.put(channel, client);
    channel.pipeline().addLast(client);
    Futures.detach(
        client
            .released()
            .thenRun(
                () -> {
                  clients.remove(channel);
                  open.decrementAndGet();
                }));
    if (shuttingDown) {
      client.shutDown();
    }
  }

  /** Closes every connection, which rolls back its transactions. */
  public CompletableFuture<Void> shutDown() {
    shuttingDown = true;
    List<CompletableFuture<?>> closings = new ArrayList<>();
    clients.forEach(
        (channel, client) -> {
          channel.eventLoop().execute(client::shutDown);
          closings.add(client.released());
        });
    return CompletableFuture.allOf(closings.toArray(CompletableFuture<?>[]::new));
  }

  protected final int openCount() {
    return open.get();
  }

  protected final long acceptedCount() {
    return accepted.sum();
  }

  protected final long rejectedCount() {
    return rejected.sum();
  }
}
