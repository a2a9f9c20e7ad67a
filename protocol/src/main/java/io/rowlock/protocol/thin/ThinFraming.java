package io.rowlock.protocol.thin;

import io.rowlock.protocol.frame.Framing;
import io.rowlock.protocol.thin.data.MalformedException;

/** The frames of the thin protocol: an {@code i32} length, and that many bytes. */
public enum ThinFraming implements Framing {
  INSTANCE;

  @Override
  public int headerBytes() {
    return Integer.BYTES;
  }

  @Override
  public int payloadBytes(int prefix, long maxFrameBytes) {
    if (prefix <= 0 || prefix > maxFrameBytes) {
      throw new MalformedException(
          "A frame of %d bytes; the limit is %d".formatted(prefix, maxFrameBytes));
    }
    return prefix;
  }
}
