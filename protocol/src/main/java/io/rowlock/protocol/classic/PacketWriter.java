package io.rowlock.protocol.classic;

import static io.rowlock.protocol.classic.PacketFraming.FULL_BYTES;
import static io.rowlock.protocol.classic.PacketFraming.HEADER_BYTES;

import io.netty.buffer.ByteBuf;

/** Puts one connection's messages into packets, and numbers those. For one thread at a time. */
public final class PacketWriter {
  /** Stands for NULL in place of a length. */
  public static final int NULL_MARK = 0xFB;

  private int sequence;

  /** That of the next packet, from either side. */
  public int sequence() {
    return sequence;
  }

  public void setSequence(int next) {
    sequence = next & 0xFF;
  }

  /** Leaves room for a header, and returns its place for {@link #end}. */
  public int begin(ByteBuf out) {
    int start = out.writerIndex();
    out.writeInt(0);
    return start;
  }

  /** Makes packets of what has been written since {@link #begin}. */
  public void end(ByteBuf out, int start) {
    int length = out.writerIndex() - start - HEADER_BYTES;
    int fullPackets = length / FULL_BYTES;
    out.writeZero(fullPackets * HEADER_BYTES);
    // From the last piece on, each moves up to make room for the headers before it.
    for (int piece = fullPackets; piece >= 0; piece--) {
      int size = Math.min(FULL_BYTES, length - piece * FULL_BYTES);
      int header = start + piece * (HEADER_BYTES + FULL_BYTES);
      if (piece > 0) {
        out.setBytes(header + HEADER_BYTES, out, start + HEADER_BYTES + piece * FULL_BYTES, size);
      }
      out.setIntLE(header, size | ((sequence + piece) << 24));
    }
    setSequence(sequence + fullPackets + 1);
  }

  /** See {@link PayloadReader#lengthEncoded}. The value is unsigned. */
  public static ByteBuf lengthEncoded(ByteBuf out, long value) {
    if (value < 0 || value > FULL_BYTES) {
      return out.writeByte(0xFE).writeLongLE(value);
    }
    if (value > 0xFFFF) {
      return out.writeByte(0xFD).writeMediumLE((int) value);
    }
    return value < NULL_MARK
        ? out.writeByte((int) value)
        : out.writeByte(0xFC).writeShortLE((int) value);
  }

  public static ByteBuf counted(ByteBuf out, byte[] bytes) {
    return lengthEncoded(out, bytes.length).writeBytes(bytes);
  }
}
