package io.rowlock.query.table;

/**
 * The values that a {@link Counter} may give out: {@code offset}, {@code offset + increment}, and
 * so on. All values are unsigned, and past the top they stay at the top.
 */
public record Series(long increment, long offset) {
  public static final Series ALL = new Series(1, 1);

  private static final long TOP = -1;

  public static long greater(long a, long b) {
    return Long.compareUnsigned(a, b) >= 0 ? a : b;
  }

  /** The first of them that is greater than the value. */
  public long after(long value) {
    return Long.compareUnsigned(value, offset) < 0
        ? offset
        : advance(value - Long.remainderUnsigned(value - offset, increment), 1);
  }

  /** The one that comes so many places after a member. */
  public long advance(long member, long places) {
    return Long.compareUnsigned(places, Long.divideUnsigned(TOP - member, increment)) > 0
        ? TOP
        : member + places * increment;
  }
}
