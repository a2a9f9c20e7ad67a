package io.rowlock.protocol.x;

import io.netty.buffer.ByteBuf;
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

  private byte[] bytes;
  private int start;
  private int end;

  public FrameReader() {
    this(NOTHING);
  }

  private FrameReader(byte[] bytes) {
    this.bytes = bytes;
    this.end = bytes.length;
  }

  /** Takes over what a compressed payload expanded to, which must be whole, plain frames. */
  static FrameReader ofExpanded(byte[] frames) {
    FrameReader reader = new FrameReader(frames);
    for (int at = 0; at < frames.length; at += Frame.LENGTH_BYTES + (int) reader.lengthAt(at)) {
      if (!reader.isWholeAt(at)
          || reader.lengthAt(at) == 0
          || frames[at + Frame.LENGTH_BYTES] == ClientMessage.COMPRESSION.id()) {
        throw new FrameException(FrameException.Reason.BAD_EXPANSION);
      }
    }
    return reader;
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
    long length = nextLength(maxBytes);
    if (length == 0 || !isWholeAt(start)) {
      return null;
    }
    int frameEnd = start + Frame.LENGTH_BYTES + (int) length;
    Frame frame =
        new Frame(
            bytes[start + Frame.LENGTH_BYTES] & 0xFF,
            Arrays.copyOfRange(bytes, start + Frame.HEADER_BYTES, frameEnd));
    skipTo(frameEnd);
    return frame;
  }

  /** The length of the next frame's type and payload, or 0 if that has not arrived. */
  public long nextLength(long maxBytes) {
    if (size() < Frame.LENGTH_BYTES) {
      return 0;
    }
    long length = lengthAt(start);
    if (length == 0 || length > maxBytes) {
      throw new FrameException(
          length == 0 ? FrameException.Reason.EMPTY : FrameException.Reason.TOO_LARGE);
    }
    return length;
  }

  /**
   * Removes the next frame's header, for a caller that takes its payload in pieces. Returns its
   * type, or -1 if it has not all arrived.
   */
  public int takeHeader() {
    return size() < Frame.HEADER_BYTES ? -1 : take(Frame.HEADER_BYTES)[Frame.LENGTH_BYTES] & 0xFF;
  }

  /** Removes up to so many bytes. */
  public byte[] take(int maxCount) {
    byte[] taken = Arrays.copyOfRange(bytes, start, start + Math.min(maxCount, size()));
    skipTo(start + taken.length);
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

  private boolean isWholeAt(int at) {
    return end - at >= Frame.LENGTH_BYTES && lengthAt(at) <= end - at - Frame.LENGTH_BYTES;
  }

  private long lengthAt(int at) {
    return (bytes[at] & 0xFF)
        | (bytes[at + 1] & 0xFF) << 8
        | (bytes[at + 2] & 0xFF) << 16
        | (bytes[at + 3] & 0xFFL) << 24;
  }
}
