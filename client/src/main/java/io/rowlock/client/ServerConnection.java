package io.rowlock.client;

import io.rowlock.protocol.thin.Agreement;
import io.rowlock.protocol.thin.ResponseHeader;
import io.rowlock.protocol.thin.data.WireReader;
import io.rowlock.protocol.thin.data.WireWriter;
import java.io.IOException;
import java.net.Socket;
import java.time.Duration;
import java.util.Iterator;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * One connection. Any thread sends on it; a thread of its own reads the answers, in whatever order
 * they come. Once lost it stays lost.
 */
final class ServerConnection {
  final Agreement agreement;

  private final Frames frames;
  private final Socket transport;
  private final Duration requestTimeout;
  private final AtomicLong ids = new AtomicLong();
  private final Map<Long, CompletableFuture<WireReader>> unanswered = new ConcurrentHashMap<>();
  private volatile @Nullable ClientConnectionException loss;

  private ServerConnection(
      Frames frames, Socket transport, Agreement agreement, Duration requestTimeout) {
    this.frames = frames;
    this.transport = transport;
    this.agreement = agreement;
    this.requestTimeout = requestTimeout;
  }

  /**
   * @param transport the socket under any TLS, whose close never waits
   */
  static ServerConnection start(
      Frames frames, Socket transport, Agreement agreement, Duration requestTimeout) {
    ServerConnection link = new ServerConnection(frames, transport, agreement, requestTimeout);
    Thread reader = new Thread(link::readAnswers, "rowlock-client-" + transport.getLocalPort());
    reader.setDaemon(true);
    reader.start();
    return link;
  }

  boolean isLost() {
    return loss != null;
  }

  <T extends @Nullable Object> CompletableFuture<T> send(ClientRequest<T> request) {
    long id = ids.incrementAndGet();
    WireWriter frame =
        Frames.frame(
            out -> request.body().accept(this, out.writeShort(request.op().code()).writeLong(id)));
    CompletableFuture<WireReader> answer = new CompletableFuture<>();
    unanswered.put(id, answer);
    watch(answer);
    try {
      frames.write(frame);
    } catch (IOException failure) {
      // This also fails a request that comes after the loss, since the socket is closed by then.
      close("The connection was lost", failure);
    }
    return answer.thenApply(in -> request.answer().apply(this, in));
  }

  /** Fails every request that has no answer yet. */
  void close(String why, @Nullable Throwable cause) {
    ClientConnectionException first = loss;
    ClientConnectionException failure =
        first != null
            ? first
            : new ClientConnectionException(cause == null ? why : why + ": " + cause, cause);
    loss = failure;
    try {
      transport.close();
    } catch (IOException alsoFailed) {
      failure.addSuppressed(alsoFailed);
    }
    for (Iterator<CompletableFuture<WireReader>> each = unanswered.values().iterator();
        each.hasNext();
        each.remove()) {
      each.next().completeExceptionally(failure);
    }
  }

  private void watch(CompletableFuture<WireReader> answer) {
    if (!requestTimeout.isZero()) {
      var unused =
          answer
              .handle((in, failure) -> true)
              .completeOnTimeout(false, requestTimeout.toNanos(), TimeUnit.NANOSECONDS)
              .thenAccept(
                  answered -> {
                    if (!answered) {
                      close("The server gave no answer in " + requestTimeout, null);
                    }
                  });
    }
  }

  private void readAnswers() {
    try {
      while (true) {
        WireReader in = frames.read();
        ResponseHeader header = ResponseHeader.read(in, agreement.version());
        CompletableFuture<WireReader> answer =
            header.notification() == null ? unanswered.remove(header.id()) : null;
        ResponseHeader.Failure failure = header.failure();
        if (answer != null && failure != null) {
          answer.completeExceptionally(
              new ClientException(failure.message(), failure.status().code(), null));
        } else if (answer != null) {
          answer.complete(in);
        }
      }
    } catch (IOException | RuntimeException | OutOfMemoryError failure) {
      close("The connection was lost", failure);
    }
  }
}
