package io.rowlock.protocol.classic;

import java.util.Arrays;

/**
 * Reads the fields of a message. No length is believed beyond the bytes that are there: every
 * method fails with {@link MalformedPacket} instead.
 */
public final class PayloadReader {
  private final byte[] payload;
  private int position;

  public PayloadReader(byte[] payload) {
    this.payload = payload;
  }

  public int remaining() {
    return payload.length - position;
  }

  public PayloadReader skip(int count) {
    advance(count);
    return this;
  }

  public int u8() {
    return (int) unsigned(1);
  }

  public int u16() {
    return (int) unsigned(2);
  }

  public long u32() {
    return unsigned(4);
  }

  public long unsigned(int width) {
    int from = advance(width);
    long value = 0;
    for (int i = width - 1; i >= 0; i--) {
      value = (value << Byte.SIZE) | (payload[from + i] & 0xFF);
    }
    return value;
  }

  public long signed(int width) {
    int unused = Long.SIZE - Byte.SIZE * width;
    return (unsigned(width) << unused) >> unused;
  }

  /** One byte below 0xFB, or else 0xFC, 0xFD or 0xFE and then 2, 3 or 8 bytes. */
  public long lengthEncoded() {
    int first = u8();
    return switch (first) {
      case 0xFC -> unsigned(2);
      case 0xFD -> unsigned(3);
      case 0xFE -> unsigned(8);
      case 0xFB, 0xFF -> throw new MalformedPacket("a length is not valid");
      default -> first;
    };
  }

  public byte[] bytes(long count) {
    return Arrays.copyOfRange(payload, advance(count), position);
  }

  /** Bytes that follow their {@link #lengthEncoded} count. */
  public byte[] counted() {
    return bytes(lengthEncoded());
  }

  /** The bytes up to a zero, which is passed over, or else up to the end. */
  public byte[] terminated() {
    int end = position;
    while (end < payload.length && payload[end] != 0) {
      end++;
    }
    byte[] bytes = bytes(end - position);
    advance(Math.min(1, remaining()));
    return bytes;
  }

  public byte[] rest() {
    return bytes(remaining());
  }

  /** Returns where it was. */
  private int advance(long count) {
    if (count < 0 || count > remaining()) {
      throw new MalformedPacket("it ends within a field");
    }
    int from = position;
    position += (int) count;
    return from;
  }
}
