package io.rowlock.query.exec;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The bytes by which a hash table knows a row or a group. Clients choose them, so they have an
 * order for when their hash codes collide.
 */
record RowKey(byte[] bytes) implements Comparable<RowKey> {
  /** Keys differ in few bits, of which the usual factor of 31 would make few hash codes. */
  private static final int FACTOR = 0x01000193;

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof RowKey that && Arrays.equals(bytes, that.bytes);
  }

  @Override
  public int hashCode() {
    int code = 0;
    for (byte each : bytes) {
      code = FACTOR * code + (each & 0xFF);
    }
    return code;
  }

  @Override
  public int compareTo(RowKey other) {
    return Arrays.compareUnsigned(bytes, other.bytes);
  }
}
