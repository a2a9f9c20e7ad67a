package io.rowlock.query.exec;

/** Which rows LIMIT and OFFSET keep. */
public record RowLimit(long offset, long count) {
  public static final RowLimit ALL = new RowLimit(0, Long.MAX_VALUE);

  /** How many rows are read to fill it. */
  public long end() {
    return count > Long.MAX_VALUE - offset ? Long.MAX_VALUE : offset + count;
  }

  public boolean isLimited() {
    return count != Long.MAX_VALUE;
  }

  public RowLimit atMost(long rows) {
    return new RowLimit(offset, Math.min(count, rows));
  }

  @Override
  public String toString() {
    return (isLimited() ? count + " row(s)" : "all rows") + (offset > 0 ? " after " + offset : "");
  }
}
