package io.rowlock.query.layout;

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
}
