package io.rowlock.protocol.x;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;

/** Protobuf's encoding of fields whose numbers are below 16, so that a tag is one byte. */
final class Fields {
  static final int VARINT = 0;
  static final int DELIMITED = 2;

  private Fields() {}

  static void varint(ByteBuf out, long value) {
    long rest = value;
    while ((rest & ~0x7FL) != 0) {
      out.writeByte((int) rest | 0x80);
      rest >>>= 7;
    }
    out.writeByte((int) rest);
  }

  static int varintSize(long value) {
    return (70 - Long.numberOfLeadingZeros(value | 1)) / 7;
  }

  static void number(ByteBuf out, int field, long value) {
    out.writeByte(field << 3 | VARINT);
    varint(out, value);
  }

  static int numberSize(long value) {
    return 1 + varintSize(value);
  }

  /** Starts a field of bytes or a nested message. So many bytes must follow. */
  static void delimited(ByteBuf out, int field, int length) {
    out.writeByte(field << 3 | DELIMITED);
    varint(out, length);
  }

  static int delimitedSize(int length) {
    return 1 + varintSize(length) + length;
  }

  static void bytes(ByteBuf out, int field, byte[] value) {
    delimited(out, field, value.length);
    out.writeBytes(value);
  }

  static void text(ByteBuf out, int field, String value) {
    bytes(out, field, value.getBytes(UTF_8));
  }
}
