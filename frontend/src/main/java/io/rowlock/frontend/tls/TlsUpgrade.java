package io.rowlock.frontend.tls;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.handler.ssl.CipherSuiteConverter;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslHandler;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import javax.net.ssl.SSLSession;

/** Starts TLS in the middle of a connection, for a protocol whose client asks for it in clear. */
public final class TlsUpgrade {
  private TlsUpgrade() {}

  /**
   * @param received what has arrived but has not been read. It is taken as the start of the
   *     handshake, so that nothing sent in clear can pass for encrypted
   * @param workers do the handshake's computations
   * @param onSecure is told the TLS version, and the cipher by OpenSSL's name for it
   */
  public static void start(
      Channel channel,
      SslContext context,
      ByteBuf received,
      Executor workers,
      BiConsumer<String, String> onSecure) {
    SslHandler handler = context.newHandler(channel.alloc(), workers);
    handler.setHandshakeTimeoutMillis(0); // The time-out for logging in covers it.
    handler
        .handshakeFuture()
        .addListener(
            handshake -> {
              if (handshake.isSuccess()) {
                SSLSession session = handler.engine().getSession();
                String cipher = session.getCipherSuite();
                onSecure.accept(
                    session.getProtocol(),
                    Objects.requireNonNullElse(
                        CipherSuiteConverter.toOpenSsl(cipher, false), cipher));
              }
            });
    channel.pipeline().addFirst(handler).fireChannelRead(received).fireChannelReadComplete();
  }
}
