package io.rowlock.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.timeout.ReadTimeoutHandler;

/** The HTTP port. {@code GET /health} answers 200 while the server serves. */
final class HealthEndpoint extends SimpleChannelInboundHandler<HttpRequest> {
  private static final int TIMEOUT_SECONDS = 10;

  static void serve(Channel channel) {
    channel
        .pipeline()
        .addLast(
            new ReadTimeoutHandler(TIMEOUT_SECONDS), new HttpServerCodec(), new HealthEndpoint());
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, HttpRequest request) {
    HttpResponseStatus status = statusOf(request);
    FullHttpResponse response =
        new DefaultFullHttpResponse(
            HttpVersion.HTTP_1_1,
            status,
            Unpooled.copiedBuffer(status.reasonPhrase() + "\n", UTF_8));
    response
        .headers()
        .set(HttpHeaderNames.CONTENT_TYPE, "text/plain")
        .set(HttpHeaderNames.CONNECTION, "close")
        .setInt(HttpHeaderNames.CONTENT_LENGTH, response.content().readableBytes());
    var unused = context.writeAndFlush(response).addListener(ChannelFutureListener.CLOSE);
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    var unused = context.close();
  }

  private static HttpResponseStatus statusOf(HttpRequest request) {
    if (request.decoderResult().isFailure()) {
      return HttpResponseStatus.BAD_REQUEST;
    }
    if (!request.uri().equals("/health")) {
      return HttpResponseStatus.NOT_FOUND;
    }
    return request.method().equals(HttpMethod.GET)
        ? HttpResponseStatus.OK
        : HttpResponseStatus.METHOD_NOT_ALLOWED;
  }
}
