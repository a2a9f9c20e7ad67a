package io.rowlock.thinclient.cache;

import io.rowlock.protocol.thin.ExpiryPolicy;
import io.rowlock.protocol.thin.data.DataObject;

/**
 * What a cache holds for a key.
 *
 * @param deadline when it expires, in milliseconds since 1970
 */
public record Entry(DataObject value, long deadline) {
  /** The deadline of an entry that does not expire. */
  public static final long NEVER = Long.MAX_VALUE;

  public boolean isLiveAt(long nowMillis) {
    return deadline > nowMillis;
  }

  /**
   * The deadline that one of a policy's durations gives.
   *
   * @param present the deadline so far
   */
  public static long deadlineAfter(long durationMillis, long nowMillis, long present) {
    if (durationMillis == ExpiryPolicy.UNCHANGED) {
      return present;
    }
    return durationMillis == ExpiryPolicy.FOREVER || durationMillis >= NEVER - nowMillis
        ? NEVER
        : nowMillis + durationMillis;
  }
}
