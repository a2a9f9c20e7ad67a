package io.rowlock.xplugin.connection;

import io.netty.buffer.ByteBuf;
import io.rowlock.protocol.x.ClientMessage;
import io.rowlock.protocol.x.Compression;
import io.rowlock.protocol.x.Frame;
import io.rowlock.protocol.x.FrameReader;
import io.rowlock.query.memory.Backlog;
import io.rowlock.query.memory.ClientAccount;
import io.rowlock.query.memory.ClientMemory;
import io.rowlock.query.memory.Parcel;
import org.jspecify.annotations.Nullable;

/** What a client has sent and the server has not begun to answer. */
final class Inbox {
  /** A frame that needs a turn before it may be parsed. */
  record Large(int type, Parcel payload) {}

  private static final int PIECE_BYTES = 64 * 1024;

  private final ClientAccount memory;
  private final Backlog backlog;
  private final FrameReader wire = new FrameReader();
  private FrameReader expanded = new FrameReader();

  /** The next frame, once it has turned out to be large. It goes before all others. */
  private @Nullable Large large;

  private long allowedExpansion;

  Inbox(ClientAccount memory) {
    this.memory = memory;
    this.backlog = new Backlog(memory);
  }

  void add(ByteBuf arrived) {
    if (large != null && large.payload.missing() > 0) {
      byte[] piece = new byte[Math.min(arrived.readableBytes(), large.payload.missing())];
      arrived.readBytes(piece);
      large.payload.add(piece);
    }
    wire.add(arrived);
  }

  /** The frames of the compressed message that was taken last. They go before those of the wire. */
  void addExpanded(FrameReader frames) {
    expanded = frames;
  }

  /** The next frame, if it has all arrived and is small. */
  @Nullable Frame next(long maxBytes) {
    if (large != null) {
      return null;
    }
    FrameReader source = expanded.size() > 0 ? expanded : wire;
    long length = source.nextLength(maxBytes);
    if (length > ClientMemory.SMALL_FRAME_BYTES) {
      beginLarge(source, (int) length - 1);
      return null;
    }
    Frame frame = source.next(maxBytes);
    if (frame != null && frame.type() == ClientMessage.COMPRESSION.id()) {
      allowedExpansion = Compression.expandedSizeOf(frame.payload(), frame.payload().length);
      if (allowedExpansion > ClientMemory.SMALL_FRAME_BYTES) {
        large = new Large(frame.type(), memory.newParcel(frame.payload().length));
        large.payload.add(frame.payload());
        return null;
      }
    }
    return frame;
  }

  /** Hands over the next frame, if it has all arrived and is large. */
  @Nullable Large nextLarge() {
    Large whole = large;
    if (whole == null || whole.payload.missing() > 0) {
      return null;
    }
    large = null;
    if (whole.type == ClientMessage.COMPRESSION.id()) {
      allowedExpansion = Compression.expandedSizeOf(whole.payload.head(), whole.payload.size());
    }
    return whole;
  }

  /** What the compressed message that was taken last has been given the memory for. */
  long allowedExpansion() {
    return allowedExpansion;
  }

  /** The bytes that wait on the heap, without those of a large frame that is next. */
  long size() {
    return (long) wire.size() + expanded.size();
  }

  boolean isWithinFrame() {
    return large != null || size() > 0;
  }

  /** For when all that can be answered has been. */
  void countBacklog() {
    var unused = backlog.set((long) wire.capacity() + expanded.capacity());
  }

  /** Removes the bytes that follow the last frame on the wire. */
  byte[] drain() {
    expanded = new FrameReader();
    return wire.take(Integer.MAX_VALUE);
  }

  void close() {
    if (large != null) {
      large.payload.close();
    }
  }

  private void beginLarge(FrameReader source, int payloadBytes) {
    int type = source.takeHeader();
    if (type >= 0) {
      Parcel payload = memory.newParcel(payloadBytes);
      large = new Large(type, payload);
      while (payload.missing() > 0 && source.size() > 0) {
        payload.add(source.take(Math.min(payload.missing(), PIECE_BYTES)));
      }
    }
  }
}
