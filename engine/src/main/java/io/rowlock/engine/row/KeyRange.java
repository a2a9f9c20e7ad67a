package io.rowlock.engine.row;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A half-open range of keys, which compare as unsigned bytes.
 *
 * @param from the first key in the range
 * @param until the first key past the range, or null if it has no end
 */
public record KeyRange(byte[] from, byte @Nullable [] until) {
  public static final KeyRange ALL = new KeyRange(new byte[0], null);

  /** The range of just this key. */
  public static KeyRange only(byte[] key) {
    return new KeyRange(key, after(key));
  }

  /** The range of every key that starts with these bytes. */
  public static KeyRange prefixed(byte[] prefix) {
    return new KeyRange(prefix, afterPrefix(prefix));
  }

  /** The smallest key greater than this one. */
  public static byte[] after(byte[] key) {
    return Arrays.copyOf(key, key.length + 1);
  }

  /** The smallest key greater than all that start with the prefix, or null if there is none. */
  public static byte @Nullable [] afterPrefix(byte[] prefix) {
    for (int i = prefix.length - 1; i >= 0; i--) {
      if (prefix[i] != (byte) 0xff) {
        byte[] next = Arrays.copyOf(prefix, i + 1);
        next[i]++;
        return next;
      }
    }
    return null;
  }

  public boolean contains(byte[] key) {
    return Arrays.compareUnsigned(key, from) >= 0
        && (until == null || Arrays.compareUnsigned(key, until) < 0);
  }

  /** The keys that are in both. */
  public KeyRange intersect(KeyRange other) {
    boolean endsFirst =
        until != null && (other.until == null || Arrays.compareUnsigned(until, other.until) < 0);
    return new KeyRange(
        Arrays.compareUnsigned(from, other.from) > 0 ? from : other.from,
        endsFirst ? until : other.until);
  }

  public boolean isEmpty() {
    return until != null && Arrays.compareUnsigned(from, until) >= 0;
  }
}
