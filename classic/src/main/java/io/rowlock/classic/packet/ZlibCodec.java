package io.rowlock.classic.packet;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.channel.PendingWriteQueue;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;
import org.jspecify.annotations.Nullable;

/**
 * The compressed protocol, between the socket or its TLS and the connection.
 *
 * <pre>
 * stored length  3 bytes
 * sequence       1 byte, counted apart from that of the packets
 * plain length   3 bytes, or 0 if the body is not compressed
 * body           a whole zlib stream of ordinary packets, cut anywhere
 * </pre>
 *
 * <p>A frame is inflated a slice at a time, and only while the connection reads. So the packets in
 * it wait for memory as others do, and no frame is ever held whole. Each write becomes a frame, and
 * a long run of them is deflated over several turns of the event loop.
 */
public final class ZlibCodec extends ChannelDuplexHandler {
  private static final int HEADER_BYTES = 7;
  private static final int SLICE_BYTES = 16 * 1024;

  /** So much is deflated in a few milliseconds. Then the loop serves its other connections. */
  private static final int BYTES_AT_A_TIME = 128 * 1024;

  /** Clients send frames of some kilobytes, so this is enough for the largest packet. */
  private static final int MAX_UNANSWERED_FRAMES = 16 * 1024;

  /** Less is not worth compressing. */
  private static final int MIN_COMPRESSED_BYTES = 256;

  /** Where a run of frames with the same number ends in the stream of packets. */
  private record FrameEnd(long offset, int sequence) {}

  private final Deque<FrameEnd> unanswered = new ArrayDeque<>();
  private ByteBuf stored = Unpooled.EMPTY_BUFFER;
  private @Nullable Inflater inflater;
  private int storedLeft;
  private int plainLeft;
  private long announcedBytes;
  private long takenBytes;
  private int sequence;
  private boolean decoding;

  /** What has been deflated since the loop last had a turn for others. */
  private int deflatedBytes;

  /**
   * The writes that are not deflated yet, which count as the channel's backlog, and their numbers.
   */
  private final PendingWriteQueue unsent;

  private final Deque<Integer> unsentNumbers = new ArrayDeque<>();

  public ZlibCodec(Channel channel) {
    unsent = new PendingWriteQueue(channel);
  }

  /** Notes that so many more bytes of packets are being answered, which numbers the answer. */
  void taken(int bytes) {
    takenBytes += bytes;
    while (unanswered.element().offset < takenBytes) {
      unanswered.remove();
    }
    sequence = unanswered.element().sequence + 1;
  }

  /** The connection writes in pieces, each of which fits in a frame. */
  @Override
  public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
    unsentNumbers.add(((ByteBuf) message).isReadable() ? sequence++ : 0);
    unsent.add(message, promise);
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored")
  public void flush(ChannelHandlerContext context) {
    while (deflatedBytes < BYTES_AT_A_TIME && !unsent.isEmpty()) {
      ByteBuf packets = (ByteBuf) unsent.current();
      deflatedBytes += packets.readableBytes();
      if (deflatedBytes >= BYTES_AT_A_TIME) {
        // A scheduled task runs only after the loop has looked at its sockets.
        context.executor().schedule(() -> resume(context), 0, TimeUnit.NANOSECONDS);
      }
      ByteBuf frame = frameOf(packets, unsentNumbers.remove(), context.alloc());
      context.write(frame, unsent.remove());
    }
    context.flush();
  }

  private void resume(ChannelHandlerContext context) {
    deflatedBytes = 0;
    context.channel().flush();
  }

  private static ByteBuf frameOf(ByteBuf packets, int number, ByteBufAllocator allocator) {
    int size = packets.readableBytes();
    if (size == 0) {
      return Unpooled.EMPTY_BUFFER;
    }
    ByteBuf out = allocator.ioBuffer(HEADER_BYTES + size).writeZero(HEADER_BYTES);
    if (size >= MIN_COMPRESSED_BYTES && deflate(packets, out)) {
      out.setMediumLE(Integer.BYTES, size);
    } else {
      out.writeBytes(packets);
    }
    return out.setIntLE(0, (out.writerIndex() - HEADER_BYTES) | (number << 24));
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    ByteBuf arrived = (ByteBuf) message;
    try {
      stored =
          Unpooled.buffer(stored.readableBytes() + arrived.readableBytes())
              .writeBytes(stored)
              .writeBytes(arrived);
    } finally {
      arrived.release();
    }
    decode(context);
  }

  /** The connection reads again, so what has been held back goes first. */
  @Override
  public void read(ChannelHandlerContext context) {
    if (stored.isReadable() || inflater != null) {
      context
          .executor()
          .execute(
              () -> {
                decode(context);
                context.fireChannelReadComplete();
              });
    }
    context.read();
  }

  @Override
  public void handlerRemoved(ChannelHandlerContext context) {
    unsent.removeAndFailAll(new ClosedChannelException());
    endFrame();
  }

  private void decode(ChannelHandlerContext context) {
    if (decoding) {
      return;
    }
    decoding = true;
    try {
      boolean advanced = true;
      while (advanced && context.channel().isActive() && context.channel().config().isAutoRead()) {
        advanced =
            inflater != null
                ? inflate(context, inflater)
                : storedLeft > 0 ? copy(context) : readHeader();
      }
      stored = stored.isReadable() ? stored : Unpooled.EMPTY_BUFFER;
    } catch (DataFormatException damaged) {
      context.fireExceptionCaught(new IOException("A compressed frame is damaged", damaged));
    } finally {
      decoding = false;
    }
  }

  private boolean readHeader() throws DataFormatException {
    if (stored.readableBytes() < HEADER_BYTES) {
      return false;
    }
    storedLeft = stored.readUnsignedMediumLE();
    int number = stored.readUnsignedByte();
    plainLeft = stored.readUnsignedMediumLE();
    inflater = plainLeft == 0 ? null : new Inflater();
    int size = plainLeft == 0 ? storedLeft : plainLeft;
    if (size > 0) {
      announcedBytes += size;
      if (!unanswered.isEmpty() && unanswered.getLast().sequence == number) {
        unanswered.removeLast();
      } else if (unanswered.size() == MAX_UNANSWERED_FRAMES) {
        throw new DataFormatException("a packet comes in too many frames");
      }
      unanswered.add(new FrameEnd(announcedBytes, number));
    }
    return true;
  }

  private boolean copy(ChannelHandlerContext context) {
    int count = Math.min(storedLeft, stored.readableBytes());
    storedLeft -= count;
    if (count > 0) {
      context.fireChannelRead(stored.readRetainedSlice(count));
    }
    return count > 0;
  }

  private boolean inflate(ChannelHandlerContext context, Inflater stream)
      throws DataFormatException {
    ByteBuffer input =
        stored.nioBuffer(stored.readerIndex(), Math.min(storedLeft, stored.readableBytes()));
    int offered = input.remaining();
    // A byte more than is left shows a frame that is longer than it said.
    byte[] slice = new byte[Math.min(SLICE_BYTES, plainLeft + 1)];
    stream.setInput(input);
    int count = stream.inflate(slice);
    int used = offered - input.remaining();
    stored.skipBytes(used);
    storedLeft -= used;
    plainLeft -= count;
    boolean advanced = count > 0 || used > 0;
    boolean stuck = !advanced && (storedLeft == 0 || offered > 0);
    if (stream.finished() ? plainLeft != 0 || storedLeft != 0 : plainLeft < 0 || stuck) {
      throw new DataFormatException("its lengths are wrong");
    }
    if (stream.finished()) {
      endFrame();
    }
    if (count > 0) {
      context.fireChannelRead(Unpooled.wrappedBuffer(slice, 0, count));
    }
    return advanced;
  }

  private void endFrame() {
    if (inflater != null) {
      inflater.end();
      inflater = null;
    }
  }

  /** False, with nothing written, if the bytes do not get fewer. */
  private static boolean deflate(ByteBuf plain, ByteBuf out) {
    Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    try {
      deflater.setInput(plain.nioBuffer());
      deflater.finish();
      int count = deflater.deflate(out.nioBuffer(out.writerIndex(), plain.readableBytes() - 1));
      if (deflater.finished()) {
        out.writerIndex(out.writerIndex() + count);
      }
      return deflater.finished();
    } finally {
      deflater.end();
    }
  }
}
