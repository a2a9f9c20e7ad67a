package io.rowlock.client;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Keeps one connection for requests outside transactions, and replaces it when it is lost. */
final class Router {
  private final Dialer dialer;
  private volatile @Nullable ServerConnection link;
  private volatile boolean closed;

  /** The address that worked last, which is tried first. Guarded by this. */
  private int preferred;

  Router(Dialer dialer) {
    this.dialer = dialer;
  }

  /** A request that is repeatable is sent once more if its connection is lost. */
  <T extends @Nullable Object> CompletableFuture<T> send(ClientRequest<T> request) {
    CompletableFuture<T> first = sendOnce(request);
    return !request.repeatable()
        ? first
        : first.exceptionallyComposeAsync(
            failure ->
                failure.getCause() instanceof ClientConnectionException && !closed
                    ? sendOnce(request)
                    : first);
  }

  /** Connects if need be, which blocks. */
  ServerConnection link() {
    ServerConnection known = link;
    return known != null && !known.isLost() ? known : reconnect();
  }

  synchronized void close() {
    closed = true;
    ServerConnection last = link;
    if (last != null) {
      last.close("The client is closed", null);
    }
  }

  private <T extends @Nullable Object> CompletableFuture<T> sendOnce(ClientRequest<T> request) {
    try {
      return link().send(request);
    } catch (ClientException unreachable) {
      return CompletableFuture.failedFuture(unreachable);
    }
  }

  private synchronized ServerConnection reconnect() {
    ServerConnection known = link;
    if (closed) {
      throw new ClientConnectionException("The client is closed", null);
    }
    if (known != null && !known.isLost()) {
      return known;
    }
    List<String> problems = new ArrayList<>();
    IOException last = null;
    for (int tried = 0; tried < dialer.addresses.size(); tried++) {
      InetSocketAddress address = dialer.addresses.get(preferred);
      try {
        ServerConnection fresh = dialer.dial(address);
        link = fresh;
        return fresh;
      } catch (IOException failure) {
        problems.add(
            address.getHostString() + ":" + address.getPort() + " (" + failure.getMessage() + ")");
        last = failure;
        preferred = (preferred + 1) % dialer.addresses.size();
      }
    }
    throw new ClientConnectionException("Cannot connect to " + String.join(" or ", problems), last);
  }
}
