package io.rowlock.server.http;

import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.rowlock.query.account.Peer;
import java.net.SocketAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A request and who sent it.
 *
 * @param reached the server's end of the connection
 */
record ConsoleRequest(HttpRequest message, Peer peer, SocketAddress reached) {
  /** As it was sent, without the query. No route has a character that needs an escape. */
  String path() {
    return message.uri().split("\\?", 2)[0];
  }

  /** Null if it is absent. One that is given twice is refused, since it could be read two ways. */
  @Nullable String header(CharSequence name) {
    List<String> values = message.headers().getAll(name);
    if (values.size() > 1) {
      throw new Refused(HttpResponseStatus.BAD_REQUEST, "The header " + name + " is given twice");
    }
    return values.isEmpty() ? null : values.get(0);
  }
}
