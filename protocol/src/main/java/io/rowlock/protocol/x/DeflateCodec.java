package io.rowlock.protocol.x;

import io.netty.buffer.ByteBuf;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;
import org.jspecify.annotations.Nullable;

/**
 * {@code deflate_stream}: one zlib stream each way, and a sync flush at the end of each payload. A
 * stream's state takes up to 256 KiB, so it is made on first use.
 */
final class DeflateCodec implements Codec {
  private static final int CHUNK_BYTES = 8192;

  private final int level;
  private @Nullable Deflater deflater;
  private @Nullable Inflater inflater;

  DeflateCodec(int level) {
    this.level = level;
  }

  @Override
  public void compress(byte[] plain, ByteBuf out) {
    if (deflater == null) {
      deflater = new Deflater(level);
    }
    deflater.setInput(plain);
    byte[] chunk = new byte[CHUNK_BYTES];
    int count;
    do {
      count = deflater.deflate(chunk, 0, chunk.length, Deflater.SYNC_FLUSH);
      out.writeBytes(chunk, 0, count);
    } while (count == chunk.length);
  }

  @Override
  public void expand(byte[] payload, byte[] plain) {
    if (inflater == null) {
      inflater = new Inflater();
    }
    inflater.setInput(payload);
    try {
      int filled = 0;
      for (int count = -1; count != 0 && filled < plain.length; filled += count) {
        count = inflater.inflate(plain, filled, plain.length - filled);
      }
      // Asking for one more byte also reads the flush marker.
      if (filled < plain.length
          || inflater.inflate(new byte[1]) != 0
          || inflater.getRemaining() != 0) {
        throw new FrameException(FrameException.Reason.BAD_COMPRESSION);
      }
    } catch (DataFormatException e) {
      throw new FrameException(FrameException.Reason.BAD_COMPRESSION);
    }
  }

  @Override
  public void close() {
    if (deflater != null) {
      deflater.end();
    }
    if (inflater != null) {
      inflater.end();
    }
  }
}
