package io.rowlock.frontend.tls;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.ssl.SslContext;
import io.rowlock.engine.thread.Futures;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/**
 * Lets one port serve plain and TLS clients. A TLS connection starts with 16 03 and a version of at
 * least 01. That is no HTTP method, and read as a length it is over 64 KiB, which no thin handshake
 * may have.
 */
public final class TlsDetector extends ByteToMessageDecoder {
  private static final int HANDSHAKE_RECORD = 0x16;
  private static final int MAJOR_VERSION = 3;
  private static final int TELLING_BYTES = 3;

  private final Supplier<CompletableFuture<SslContext>> tls;
  private final Executor workers;
  private boolean decided;

  /**
   * @param workers do the handshake's computations
   */
  public TlsDetector(Supplier<CompletableFuture<SslContext>> tls, Executor workers) {
    this.workers = workers;
    this.tls = tls;
  }

  /** Whatever takes this handler's place is given the bytes that it has kept. */
  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
    if (decided || in.readableBytes() < TELLING_BYTES) {
      return;
    }
    decided = true;
    int start = in.readerIndex();
    if (in.getByte(start) != HANDSHAKE_RECORD
        || in.getByte(start + 1) != MAJOR_VERSION
        || in.getByte(start + 2) == 0) {
      context.pipeline().remove(this);
      return;
    }
    context.channel().config().setAutoRead(false);
    Futures.detach(
        tls.get()
            .whenCompleteAsync(
                (ssl, failure) -> {
                  if (failure != null) {
                    context.fireExceptionCaught(failure);
                  } else if (context.channel().isActive()) {
                    context
                        .pipeline()
                        .replace(this, "tls", ssl.newHandler(context.alloc(), workers));
                    context.channel().config().setAutoRead(true);
                  }
                },
                context.executor()));
  }

  /** Asks for no more bytes while it waits for the certificate. */
  @Override
  public void channelReadComplete(ChannelHandlerContext context) {
    context.fireChannelReadComplete();
  }
}
