package io.rowlock.server.http;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.ssl.SslHandler;
import io.rowlock.engine.thread.Futures;
import io.rowlock.query.account.Peer;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One connection, which gets one answer to one request and is closed. For its event loop. */
final class Exchange extends SimpleChannelInboundHandler<HttpRequest> {
  /** For the whole request, with any TLS handshake, however its bytes trickle in. */
  static final Duration REQUEST_TIME = Duration.ofSeconds(10);

  /** From then until the client has taken the answer. */
  static final Duration ANSWER_TIME = Duration.ofSeconds(30);

  private static final Logger LOG = LoggerFactory.getLogger(Exchange.class);

  private final HttpRoutes routes;
  private final Peer peer;
  private @Nullable Future<?> deadline;
  private boolean asked;

  Exchange(HttpRoutes routes, Peer peer) {
    this.routes = routes;
    this.peer = peer;
  }

  @Override
  public void handlerAdded(ChannelHandlerContext context) {
    closeAfter(context, REQUEST_TIME);
    context.channel().closeFuture().addListener(closed -> cancelDeadline());
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, HttpRequest message) {
    if (asked || !context.channel().isActive()) {
      return;
    }
    asked = true;
    closeAfter(context, ANSWER_TIME);
    boolean secure = context.pipeline().get(SslHandler.class) != null;
    ConsoleRequest request =
        new ConsoleRequest(
            message,
            new Peer(peer.address(), peer.local(), secure),
            context.channel().localAddress());
    Futures.detach(
        CompletableFuture.completedFuture(request)
            .thenCompose(routes::answer)
            .exceptionally(failure -> explain(failure, context.channel()))
            .thenAccept(
                answer ->
                    context
                        .writeAndFlush(answer.toResponse())
                        .addListener(ChannelFutureListener.CLOSE)));
  }

  /** A broken socket and a failed handshake are the client's affair. */
  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    LOG.debug("An HTTP connection broke", cause);
    var unused = context.close();
  }

  private static Answer explain(Throwable failure, Channel channel) {
    if (failure.getCause() instanceof Refused refused) {
      return refused.answer();
    }
    if (channel.isActive()) {
      LOG.error("An HTTP request failed", failure);
    }
    return Answer.text(
        HttpResponseStatus.INTERNAL_SERVER_ERROR, "The server's log says what went wrong");
  }

  private void closeAfter(ChannelHandlerContext context, Duration time) {
    cancelDeadline();
    deadline =
        context
            .executor()
            .schedule(
                () -> {
                  var unused = context.close();
                },
                time.toNanos(),
                TimeUnit.NANOSECONDS);
  }

  private void cancelDeadline() {
    if (deadline != null) {
      deadline.cancel(false);
    }
  }
}
