package io.rowlock.protocol.thin;

import io.rowlock.protocol.thin.data.MalformedException;
import io.rowlock.protocol.thin.data.WireReader;
import io.rowlock.protocol.thin.data.WireWriter;

/**
 * For how many milliseconds an entry lives after it is made, overwritten or read: three {@code
 * i64}.
 */
public record ExpiryPolicy(long createMillis, long updateMillis, long accessMillis) {
  /** Leaves the entry's deadline as it is. */
  public static final long UNCHANGED = -2;

  public static final long FOREVER = -1;

  /** The same as having no policy. */
  public static final ExpiryPolicy NONE = new ExpiryPolicy(UNCHANGED, UNCHANGED, UNCHANGED);

  public static ExpiryPolicy read(WireReader in) {
    return new ExpiryPolicy(readMillis(in), readMillis(in), readMillis(in));
  }

  public void write(WireWriter out) {
    out.writeLong(createMillis).writeLong(updateMillis).writeLong(accessMillis);
  }

  /** Whether it can make an entry expire. */
  public boolean setsDeadlines() {
    return createMillis >= 0 || updateMillis >= 0 || accessMillis >= 0;
  }

  /**
   * The deadline that one of a policy's durations gives, or {@code Long.MAX_VALUE} for none.
   *
   * @param present the deadline so far
   */
  public static long deadlineAfter(long durationMillis, long nowMillis, long present) {
    if (durationMillis == UNCHANGED) {
      return present;
    }
    return durationMillis == FOREVER || durationMillis >= Long.MAX_VALUE - nowMillis
        ? Long.MAX_VALUE
        : nowMillis + durationMillis;
  }

  private static long readMillis(WireReader in) {
    long millis = in.readLong();
    if (millis < UNCHANGED) {
      throw new MalformedException("An expiry of " + millis + " ms");
    }
    return millis;
  }
}
