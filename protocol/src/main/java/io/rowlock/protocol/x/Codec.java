package io.rowlock.protocol.x;

import io.netty.buffer.ByteBuf;

/** One connection's compression algorithm, in both directions. */
interface Codec extends AutoCloseable {
  /** Appends a payload that expands to these bytes. */
  void compress(byte[] plain, ByteBuf out);

  /** Fills the array exactly, or fails with a {@link FrameException}. */
  void expand(byte[] payload, byte[] plain);

  @Override
  void close();
}
