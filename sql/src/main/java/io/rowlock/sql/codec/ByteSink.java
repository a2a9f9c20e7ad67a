package io.rowlock.sql.codec;

import java.util.Arrays;

/** A growing byte array, for one thread. */
final class ByteSink {
  private static final int MAX_SPARE_BYTES = 64 << 10;

  /** Left free after a long value, so that the short ones behind it do not have it copied again. */
  private final int spareBytes;

  private byte[] bytes;
  private int size;

  ByteSink(int capacity) {
    bytes = new byte[capacity];
    spareBytes = Math.min(capacity, MAX_SPARE_BYTES);
  }

  int size() {
    return size;
  }

  void put(int value) {
    reserve(1);
    bytes[size++] = (byte) value;
  }

  void put(byte[] source) {
    put(source, 0, source.length);
  }

  void put(byte[] source, int from, int until) {
    reserve(until - from);
    System.arraycopy(source, from, bytes, size, until - from);
    size += until - from;
  }

  /** The lowest so many bytes of the value, most significant first. */
  void putBigEndian(long value, int count) {
    reserve(count);
    for (int shift = (count - 1) * Byte.SIZE; shift >= 0; shift -= Byte.SIZE) {
      bytes[size++] = (byte) (value >> shift);
    }
  }

  /** Seven bits a byte, lowest first; the top bit says that more follow. */
  void putVarint(long value) {
    long rest = value;
    for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
      put((int) rest | 0x80);
    }
    put((int) rest);
  }

  /** A varint of the length, then the bytes. */
  void putSized(byte[] source) {
    putVarint(source.length);
    put(source);
  }

  void invertFrom(int start) {
    for (int i = start; i < size; i++) {
      bytes[i] = (byte) ~bytes[i];
    }
  }

  byte[] toBytes() {
    return Arrays.copyOf(bytes, size);
  }

  private void reserve(int more) {
    if (more > bytes.length - size) {
      int wanted = Math.addExact(Math.addExact(size, more), spareBytes);
      bytes = Arrays.copyOf(bytes, Math.max(wanted, size + (size >> 1)));
    }
  }
}
