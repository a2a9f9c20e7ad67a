package io.rowlock.protocol.thin;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.rowlock.protocol.thin.data.MalformedException;
import java.util.List;

/**
 * Cuts a stream into messages, each an {@code i32} length and that many bytes, and passes them on
 * as {@code byte[]}. After a bad length it raises {@link MalformedException} and drops all input.
 */
public final class ThinFrameDecoder extends ByteToMessageDecoder {
  private int maxFrameBytes;
  private boolean broken;

  public ThinFrameDecoder(int maxFrameBytes) {
    this.maxFrameBytes = maxFrameBytes;
  }

  /** For the frames that have not been passed on yet. Call it on the channel's thread. */
  public void setMaxFrameBytes(int bytes) {
    maxFrameBytes = bytes;
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
    if (broken) {
      in.skipBytes(in.readableBytes());
      return;
    }
    if (in.readableBytes() < Integer.BYTES) {
      return;
    }
    int length = in.getIntLE(in.readerIndex());
    if (length <= 0 || length > maxFrameBytes) {
      broken = true;
      in.skipBytes(in.readableBytes());
      throw new MalformedException(
          "A frame of %d bytes; the limit is %d".formatted(length, maxFrameBytes));
    }
    if (in.readableBytes() - Integer.BYTES >= length) {
      byte[] frame = new byte[length];
      in.skipBytes(Integer.BYTES).readBytes(frame);
      out.add(frame);
    }
  }
}
