package io.rowlock.xplugin.connection;

import io.netty.buffer.ByteBuf;
import io.rowlock.protocol.x.Frame;
import io.rowlock.protocol.x.FrameReader;
import org.jspecify.annotations.Nullable;

/** What a client has sent and the server has not begun to answer. */
final class Inbox {
  private final FrameReader wire = new FrameReader();
  private FrameReader expanded = new FrameReader();

  void add(ByteBuf arrived) {
    wire.add(arrived);
  }

  /** The frames of the compressed message that was taken last. They go before all others. */
  void addExpanded(FrameReader frames) {
    expanded = frames;
  }

  @Nullable Frame next(long maxBytes) {
    return (expanded.size() > 0 ? expanded : wire).next(maxBytes);
  }

  long size() {
    return (long) wire.size() + expanded.size();
  }

  /** Removes the bytes that follow the last frame on the wire. */
  byte[] drain() {
    expanded = new FrameReader();
    return wire.drain();
  }
}
