package io.rowlock.frontend.connection;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import java.util.function.LongConsumer;
import java.util.function.LongPredicate;

/**
 * Writes to a channel, and has the memory counted of whatever the socket does not take at once. For
 * the channel's thread.
 */
public final class Sender {
  /** More goes in pieces, which are freed one by one and so show that the peer is reading. */
  private static final int PIECE_BYTES = 128 * 1024;

  /** What Netty keeps for a write that is pending. */
  private static final int OVERHEAD_BYTES = 512;

  private final Channel channel;
  private final LongPredicate hold;
  private final LongConsumer release;

  /**
   * @param hold counts unsent bytes; if it says false, the channel is closed
   */
  public Sender(Channel channel, LongPredicate hold, LongConsumer release) {
    this.channel = channel;
    this.hold = hold;
    this.release = release;
  }

  /** Closes the socket with no goodbye, for which TLS would wait. On any thread. */
  public static void abort(Channel channel) {
    ChannelHandlerContext first = channel.pipeline().firstContext();
    var unused = first == null ? channel.close() : first.close();
  }

  /** Takes over the buffer. A failure to write reaches the pipeline, or closes the channel. */
  public void send(ByteBuf bytes) {
    if (bytes.readableBytes() > PIECE_BYTES) {
      sendInPieces(bytes);
      return;
    }
    long weight = (long) bytes.capacity() + OVERHEAD_BYTES;
    var unused = channel.writeAndFlush(bytes, channel.voidPromise());
    if (hasUnsent()) {
      if (hold.test(weight)) {
        write(Unpooled.EMPTY_BUFFER, weight);
      } else {
        abort(channel);
      }
    }
  }

  private boolean hasUnsent() {
    return channel.bytesBeforeUnwritable() < channel.config().getWriteBufferHighWaterMark();
  }

  private void sendInPieces(ByteBuf bytes) {
    try {
      boolean allowed = hold.test(bytes.readableBytes());
      while (allowed && bytes.isReadable() && channel.isActive()) {
        int size = Math.min(PIECE_BYTES, bytes.readableBytes());
        write(channel.alloc().ioBuffer(size, size).writeBytes(bytes, size), size);
      }
    } finally {
      // The peer could make nothing of what follows half a message.
      if (bytes.isReadable()) {
        abort(channel);
      }
      bytes.release();
    }
  }

  private void write(ByteBuf bytes, long weight) {
    channel
        .writeAndFlush(bytes)
        .addListener(
            written -> {
              release.accept(weight);
              if (!written.isSuccess()) {
                abort(channel);
              }
            });
  }
}
