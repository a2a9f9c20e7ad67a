package io.rowlock.protocol.x;

import io.rowlock.protocol.frame.Framing;

/**
 * The frames of the X Protocol.
 *
 * <pre>
 * length   4 bytes, little-endian: those of the type and the payload
 * type     1 byte
 * payload  a protobuf message
 * </pre>
 */
public enum XFraming implements Framing {
  INSTANCE;

  static final int LENGTH_BYTES = 4;
  static final int HEADER_BYTES = LENGTH_BYTES + 1;

  @Override
  public int headerBytes() {
    return HEADER_BYTES;
  }

  @Override
  public int payloadBytes(int prefix, long maxFrameBytes) {
    if (prefix <= 0 || prefix > maxFrameBytes) {
      throw new FrameException(
          prefix == 0 ? FrameException.Reason.EMPTY : FrameException.Reason.TOO_LARGE);
    }
    return prefix - 1;
  }
}
