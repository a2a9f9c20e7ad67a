package io.rowlock.query.plan;

/**
 * Keeps out of a cache what is met only once, at the cost of a word for each of the latest hash
 * codes. Threads may share it, since a lost note only delays an entry.
 */
public final class RecentHashes {
  private static final int PLACES = 1024;

  private final int[] codes = new int[PLACES];

  /** Notes the hash code, and says whether it has probably been here before. */
  public boolean isRepeat(int code) {
    int place = Math.floorMod(code, PLACES);
    boolean seen = codes[place] == code;
    codes[place] = code;
    return seen;
  }
}
