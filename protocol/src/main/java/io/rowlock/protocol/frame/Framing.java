package io.rowlock.protocol.frame;

/** How a protocol's header gives the size of a frame. */
public interface Framing {
  /** At least four. */
  int headerBytes();

  /**
   * Fails, with the protocol's own exception, if the frame is malformed or too large.
   *
   * @param prefix the first four bytes of the header, read as little-endian
   */
  int payloadBytes(int prefix, long maxFrameBytes);
}
