package io.rowlock.sql.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rowlock.sql.error.GeneralError;
import java.util.Arrays;
import java.util.Objects;

/** Reads what a {@link ByteSink} wrote, for one thread. */
final class ByteSource {
  private final byte[] bytes;
  private int at;

  ByteSource(byte[] bytes) {
    this.bytes = bytes;
  }

  int next() {
    return bytes[at++] & 0xFF;
  }

  /** A two's complement number of so many bytes; none make 0. */
  long bigEndian(int count) {
    long value = count == 0 ? 0 : bytes[at++];
    for (int i = 1; i < count; i++) {
      value = value << Byte.SIZE | next();
    }
    return value;
  }

  long varint() {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      int part = next();
      value |= (part & 0x7FL) << shift;
      if (part < 0x80) {
        return value;
      }
    }
  }

  /** A varint that counts bytes, or things of a byte or more, that are still to come. */
  int count() {
    long count = bytes[at] >= 0 ? bytes[at++] : varint();
    if (count < 0 || count > bytes.length - at + 1) {
      throw GeneralError.INTERNAL.error("a stored value claims more bytes than it has");
    }
    return (int) count;
  }

  byte[] bytes(int length) {
    return Arrays.copyOfRange(bytes, skip(length), at);
  }

  String text(int length) {
    return new String(bytes, skip(length), length, UTF_8);
  }

  /** Returns the position before the skip. */
  int skip(int length) {
    int start = Objects.checkFromIndexSize(at, length, bytes.length);
    at += length;
    return start;
  }
}
