package io.rowlock.thinclient.dispatch;

import io.rowlock.protocol.thin.Op;
import io.rowlock.thinclient.reply.Refusal;
import io.rowlock.thinclient.reply.Response;
import java.net.InetSocketAddress;

/** A client's socket, for what is more than answering a request. For the connection's thread. */
public interface ResponseChannel {
  /** Sends a notification. */
  void push(long resourceId, Op op, Response body);

  void pushFailure(long resourceId, Op op, Refusal failure);

  /** False while the client is far behind with its reading. */
  boolean isWritable();

  InetSocketAddress localAddress();

  /** Ends the connection, and logs why. */
  void drop(String reason);
}
