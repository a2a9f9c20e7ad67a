package io.rowlock.engine.row;

/**
 * A row's bytes, which nobody may change, and the number of the commit that wrote them.
 *
 * @param commit {@link #UNCOMMITTED} for a transaction's own write
 */
public record StoredRow(byte[] value, long commit) {
  public static final long UNCOMMITTED = -1;
}
