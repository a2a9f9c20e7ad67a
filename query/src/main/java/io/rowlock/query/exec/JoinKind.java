package io.rowlock.query.exec;

/** What a join makes of a row, by the partners that it finds for it. */
public enum JoinKind {
  /** A row for each partner. */
  INNER,
  /** The same, or one that is padded with NULLs if there is none. */
  LEFT,
  /** One row, with the first partner, if there is any. */
  SEMI,
  /** One padded row if there is none. */
  ANTI;

  /** Whether a partner that goes away can bring a row into the result. */
  public boolean pads() {
    return this == LEFT || this == ANTI;
  }

  public boolean stopsAtFirst() {
    return this == SEMI || this == ANTI;
  }
}
