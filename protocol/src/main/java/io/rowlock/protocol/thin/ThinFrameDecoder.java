package io.rowlock.protocol.thin;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.rowlock.protocol.thin.data.MalformedException;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a stream into messages, each an {@code i32} length and that many bytes. It passes small ones
 * on whole, as {@code byte[]}, and others as they arrive, in {@link Piece}s. So it holds no more
 * than one small message. After a bad length it raises {@link MalformedException} and drops all
 * input.
 */
public final class ThinFrameDecoder extends ChannelInboundHandlerAdapter {
  /** The next bytes of a message of that size. */
  public record Piece(int frameBytes, byte[] bytes) {}

  private final int maxWholeBytes;
  private int maxFrameBytes;
  private boolean broken;

  /** The current message's length, of which so many bytes have arrived. */
  private int length;

  private int lengthBytes;
  private int filled;
  private byte @Nullable [] whole;

  public ThinFrameDecoder(int maxFrameBytes, int maxWholeBytes) {
    this.maxFrameBytes = maxFrameBytes;
    this.maxWholeBytes = maxWholeBytes;
  }

  /** For the frames that have not begun yet. Call it on the channel's thread. */
  public void setMaxFrameBytes(int bytes) {
    maxFrameBytes = bytes;
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    ByteBuf in = (ByteBuf) message;
    try {
      while (in.isReadable() && !broken) {
        if (lengthBytes < Integer.BYTES) {
          readLength(in);
        } else {
          readBody(context, in);
        }
      }
    } finally {
      in.release();
    }
  }

  private void readLength(ByteBuf in) {
    if (lengthBytes == 0 && in.readableBytes() >= Integer.BYTES) {
      length = in.readIntLE();
      lengthBytes = Integer.BYTES;
    } else {
      length = (length >>> Byte.SIZE) | (in.readByte() << (3 * Byte.SIZE));
      lengthBytes++;
    }
    if (lengthBytes == Integer.BYTES && (length <= 0 || length > maxFrameBytes)) {
      broken = true;
      throw new MalformedException(
          "A frame of %d bytes; the limit is %d".formatted(length, maxFrameBytes));
    }
  }

  private void readBody(ChannelHandlerContext context, ByteBuf in) {
    int count = Math.min(in.readableBytes(), length - filled);
    Object ready;
    if (length > maxWholeBytes) {
      byte[] bytes = new byte[count];
      in.readBytes(bytes);
      ready = new Piece(length, bytes);
    } else {
      whole = whole == null ? new byte[length] : whole;
      in.readBytes(whole, filled, count);
      ready = filled + count == length ? whole : null;
    }
    filled += count;
    if (filled == length) {
      lengthBytes = 0;
      filled = 0;
      whole = null;
    }
    if (ready != null) {
      context.fireChannelRead(ready);
    }
  }
}
