package io.rowlock.protocol.x;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.rowlock.protocol.frame.FrameReader;
import io.rowlock.protocol.x.message.XConnection;
import java.util.Locale;

/**
 * The compression that one connection has agreed on. Either side may mix plain frames with
 * compressed ones. One thread may expand while another compresses.
 */
public final class Compression implements AutoCloseable {
  /** Fewer bytes of results go as they are: they fit a packet or two anyway. */
  private static final int MIN_RUN_BYTES = 2048;

  /**
   * No more are compressed in one go, which bounds the time it takes. A larger row goes as it is.
   */
  private static final int MAX_RUN_BYTES = 1 << 20;

  /** An algorithm, and how hard it tries unless told. */
  public enum Algorithm {
    DEFLATE_STREAM(3, 5),
    LZ4_MESSAGE(1, 1);

    private final int defaultLevel;
    private final int maxLevel;

    Algorithm(int defaultLevel, int maxLevel) {
      this.defaultLevel = defaultLevel;
      this.maxLevel = maxLevel;
    }

    public String wireName() {
      return name().toLowerCase(Locale.ROOT);
    }

    public int defaultLevel() {
      return defaultLevel;
    }

    public int clamp(long level) {
      return (int) Math.max(1, Math.min(level, maxLevel));
    }
  }

  /**
   * What the client asked for.
   *
   * @param mixesTypes whether one payload may hold frames of several types
   * @param maxFrames how many frames it may hold
   */
  public record Options(Algorithm algorithm, int level, boolean mixesTypes, long maxFrames) {}

  private final Options options;
  private final Codec codec;

  // A close during an expansion is left to the expanding thread. Guarded by this.
  private boolean expanding;
  private boolean closed;

  public Compression(Options options) {
    this.options = options;
    this.codec =
        options.algorithm == Algorithm.LZ4_MESSAGE
            ? new Lz4Codec()
            : new DeflateCodec(options.level);
  }

  /** The frames in a client's message. Its declared size is checked before anything is expanded. */
  public FrameReader expand(XConnection.Compression message, long maxBytes) {
    byte[] plain = new byte[expandedSizeOf(message, maxBytes)];
    try {
      setExpanding(true);
      codec.expand(message.getPayload().toByteArray(), plain);
    } finally {
      setExpanding(false);
    }
    requirePlainFrames(Unpooled.wrappedBuffer(plain));
    return new FrameReader(XFraming.INSTANCE, plain);
  }

  /** What a client's message says that it expands to. Fails if that is nothing, or too much. */
  public static int expandedSizeOf(XConnection.Compression message, long maxBytes) {
    long size = message.getUncompressedSize();
    if (size <= 0 || size > maxBytes + XFraming.LENGTH_BYTES) {
      throw new FrameException(
          size == 0 ? FrameException.Reason.BAD_EXPANSION : FrameException.Reason.TOO_LARGE);
    }
    return (int) size;
  }

  /** Whether {@link #compress} could change so many bytes of frames. */
  public static boolean isWorthwhile(int bytes) {
    return bytes >= MIN_RUN_BYTES;
  }

  /** Moves whole frames of the server's from one buffer to the other, compressing result sets. */
  public void compress(ByteBuf frames, ByteBuf out) {
    while (frames.isReadable()) {
      int start = frames.readerIndex();
      int type = typeAt(frames, start);
      int end = endOf(frames, start);
      boolean oneType = true;
      for (long count = 1;
          ServerMessage.isResult(type) && count < options.maxFrames && end < frames.writerIndex();
          count++) {
        int next = typeAt(frames, end);
        if (!ServerMessage.isResult(next)
            || (next != type && !options.mixesTypes)
            || endOf(frames, end) - start > MAX_RUN_BYTES) {
          break;
        }
        oneType &= next == type;
        end = endOf(frames, end);
      }
      int length = end - start;
      if (ServerMessage.isResult(type) && length >= MIN_RUN_BYTES && length <= MAX_RUN_BYTES) {
        writeCompressed(ByteBufUtil.getBytes(frames.readSlice(length)), oneType ? type : -1, out);
      } else {
        out.writeBytes(frames, length);
      }
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    if (!expanding) {
      codec.close();
    }
  }

  private synchronized void setExpanding(boolean now) {
    expanding = now;
    if (closed) {
      codec.close();
      throw new FrameException(FrameException.Reason.BAD_COMPRESSION);
    }
  }

  private void writeCompressed(byte[] plain, int type, ByteBuf out) {
    ByteBuf payload = Unpooled.buffer(plain.length / 2);
    codec.compress(plain, payload);
    int start = ServerMessage.COMPRESSION.begin(out);
    Fields.number(out, 1, plain.length);
    if (type >= 0) {
      Fields.number(out, 2, type);
    }
    Fields.delimited(out, 4, payload.readableBytes());
    out.writeBytes(payload);
    ServerMessage.end(out, start);
  }

  /** A payload must expand to whole frames, of which none is compressed again. */
  private static void requirePlainFrames(ByteBuf frames) {
    while (frames.isReadable()) {
      int length = frames.isReadable(XFraming.LENGTH_BYTES) ? frames.readIntLE() : 0;
      if (length <= 0
          || !frames.isReadable(length)
          || frames.readByte() == ClientMessage.COMPRESSION.id()) {
        throw new FrameException(FrameException.Reason.BAD_EXPANSION);
      }
      frames.skipBytes(length - 1);
    }
  }

  private static int typeAt(ByteBuf frames, int start) {
    return frames.getUnsignedByte(start + XFraming.LENGTH_BYTES);
  }

  private static int endOf(ByteBuf frames, int start) {
    return start + XFraming.LENGTH_BYTES + frames.getIntLE(start);
  }
}
