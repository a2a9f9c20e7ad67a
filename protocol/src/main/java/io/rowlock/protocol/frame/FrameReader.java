package io.rowlock.protocol.frame;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Bytes that have arrived, cut into frames only as they are asked for. So a change of the size
 * limit, or the start of TLS, applies exactly from the next frame on. Memory grows with what has
 * arrived, never with what a header promises. For one thread at a time.
 */
public final class FrameReader {
  private static final byte[] NOTHING = {};

  /** A larger array is given up once it is empty. */
  private static final int KEPT_BYTES = 4096;

  private final Framing framing;
  private byte[] bytes;
  private int start;
  private int end;

  public FrameReader(Framing framing) {
    this(framing, NOTHING);
  }

  /** Takes over bytes that have arrived already. */
  public FrameReader(Framing framing, byte[] bytes) {
    this.framing = framing;
    this.bytes = bytes;
    this.end = bytes.length;
  }

  /** Copies the readable bytes. The caller still releases the buffer. */
  public void add(ByteBuf arrived) {
    int count = arrived.readableBytes();
    if (count > bytes.length - end) {
      int needed = size() + count;
      byte[] target = needed <= bytes.length / 2 ? bytes : new byte[needed + needed / 2];
      System.arraycopy(bytes, start, target, 0, size());
      bytes = target;
      end = size();
      start = 0;
    }
    arrived.readBytes(bytes, end, count);
    end += count;
  }

  /** How many bytes are waiting. */
  public int size() {
    return end - start;
  }

  /** The next frame, or null if it has not all arrived. Its header alone can make this fail. */
  public @Nullable Frame next(long maxBytes) {
    int size = nextPayloadBytes(maxBytes);
    if (size < 0 || size > size() - framing.headerBytes()) {
      return null;
    }
    int from = start + framing.headerBytes();
    Frame frame = new Frame(bytes[from - 1] & 0xFF, Arrays.copyOfRange(bytes, from, from + size));
    skipTo(from + size);
    return frame;
  }

  /** The size of the next frame's payload, or -1 if its header has not all arrived. */
  public int nextPayloadBytes(long maxBytes) {
    if (size() < Integer.BYTES) {
      return -1;
    }
    int prefix =
        (bytes[start] & 0xFF)
            | (bytes[start + 1] & 0xFF) << 8
            | (bytes[start + 2] & 0xFF) << 16
            | bytes[start + 3] << 24;
    int size = framing.payloadBytes(prefix, maxBytes);
    return size() < framing.headerBytes() ? -1 : size;
  }

  /** Removes the next frame's header and gives its type, for a caller that gathers the payload. */
  public int takeHeader() {
    return take(framing.headerBytes()).getUnsignedByte(framing.headerBytes() - 1);
  }

  /**
   * Removes up to so many bytes. They are not copied, and are good only until the next {@link
   * #add}.
   */
  public ByteBuf take(int maxCount) {
    ByteBuf taken = Unpooled.wrappedBuffer(bytes, start, Math.min(maxCount, size()));
    skipTo(start + taken.readableBytes());
    return taken;
  }

  /** The heap that it takes. */
  public int capacity() {
    return bytes.length;
  }

  private void skipTo(int position) {
    start = position;
    if (start == end) {
      start = 0;
      end = 0;
      bytes = bytes.length > KEPT_BYTES ? NOTHING : bytes;
    }
  }
}
