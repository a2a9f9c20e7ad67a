package io.rowlock.query.exec;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The bytes by which a hash table knows a row or a group. Clients choose them, so they have an
 * order for when their hash codes collide.
 */
record RowKey(byte[] bytes) implements Comparable<RowKey> {
  /** Keys differ in few bits, of which the usual factor of 31 would make few hash codes. */
  private static final long FACTOR = 0x9E3779B97F4A7C15L;

  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof RowKey that && Arrays.equals(bytes, that.bytes);
  }

  @Override
  public int hashCode() {
    long code = 0;
    int i = 0;
    for (; i + Long.BYTES <= bytes.length; i += Long.BYTES) {
      code = FACTOR * (Long.rotateLeft(code, 29) ^ (long) LONGS.get(bytes, i));
    }
    for (; i < bytes.length; i++) {
      code = FACTOR * (Long.rotateLeft(code, 29) ^ (bytes[i] & 0xFF));
    }
    return Long.hashCode(code);
  }

  @Override
  public int compareTo(RowKey other) {
    return Arrays.compareUnsigned(bytes, other.bytes);
  }
}
