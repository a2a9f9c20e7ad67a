package io.rowlock.frontend.connection;

import static io.rowlock.frontend.connection.RefusedFrame.HEAD_BYTES;
import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import io.rowlock.protocol.frame.Frame;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A frame that needs memory, from its header until its last byte. Nothing of it is read until it
 * has that memory or has been refused it. The bytes of a refused one are passed over.
 */
final class LargeFrame {

  private final int type;
  private final int size;

  /** All of the payload, or only the head of one that is refused. Null while it waits. */
  private byte @Nullable [] kept;

  private int arrived;
  private @Nullable Throwable refusal;

  LargeFrame(int type, int size) {
    this.type = type;
    this.size = size;
  }

  boolean isWaiting() {
    return kept == null;
  }

  /** How many bytes have yet to arrive. */
  int missing() {
    return size - arrived;
  }

  void admit() {
    kept = new byte[size];
  }

  void refuse(Throwable reason) {
    refusal = reason;
    kept = kept == null ? new byte[HEAD_BYTES] : Arrays.copyOf(kept, HEAD_BYTES);
  }

  /** Takes as many of the bytes as are its own, unless it is waiting. */
  void fill(ByteBuf source) {
    if (kept != null) {
      int count = Math.min(source.readableBytes(), missing());
      if (arrived < kept.length) {
        source.getBytes(
            source.readerIndex(), kept, arrived, Math.min(count, kept.length - arrived));
      }
      source.skipBytes(count);
      arrived += count;
    }
  }

  /**
   * @throws RefusedFrame if it was refused
   */
  Frame finish() {
    Frame frame = new Frame(type, requireNonNull(kept));
    if (refusal != null) {
      throw new RefusedFrame(frame, size, refusal);
    }
    return frame;
  }
}
