package io.rowlock.protocol.classic;

import io.rowlock.protocol.frame.Framing;

/**
 * The packets of the classic protocol. A {@link Frame}'s type is its sequence number.
 *
 * <pre>
 * length    3 bytes
 * sequence  1 byte: 0 at the start of a command, and one more for each packet from either side
 * payload
 * </pre>
 *
 * <p>A message goes on in the next packet for as long as each is full. It is the caller who checks
 * a size, since it can pass over a packet that is too large and then tell the client.
 */
public enum PacketFraming implements Framing {
  INSTANCE;

  public static final int HEADER_BYTES = 4;
  public static final int FULL_BYTES = 0xFF_FFFF;

  @Override
  public int headerBytes() {
    return HEADER_BYTES;
  }

  @Override
  public int payloadBytes(int prefix, long maxFrameBytes) {
    return prefix & FULL_BYTES;
  }
}
