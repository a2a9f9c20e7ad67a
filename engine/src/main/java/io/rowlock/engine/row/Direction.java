package io.rowlock.engine.row;

/** The order in which a scan visits keys. */
public enum Direction {
  ASCENDING,
  DESCENDING
}
