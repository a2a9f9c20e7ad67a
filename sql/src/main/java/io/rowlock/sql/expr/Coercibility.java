package io.rowlock.sql.expr;

/** How firmly an expression holds to its collation, from the firmest down. */
public enum Coercibility {
  /** A COLLATE clause. */
  EXPLICIT,
  /** A column. */
  IMPLICIT,
  /** A system function or variable, such as USER(). */
  SYSTEM,
  /** A literal or a parameter. */
  COERCIBLE
}
