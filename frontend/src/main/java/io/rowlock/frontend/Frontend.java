package io.rowlock.frontend;

import io.netty.channel.Channel;
import io.rowlock.query.account.Peer;
import io.rowlock.query.session.Connection;
import java.util.concurrent.CompletableFuture;

/** Serves one protocol on the channels that it is given. Thread-safe. */
public interface Frontend {
  Connection.Protocol protocol();

  /** Takes over an accepted channel, on that channel's event loop. */
  void serve(Channel channel, Peer peer);

  /** Closes every connection, which rolls back its transactions. */
  CompletableFuture<Void> shutDown();
}
