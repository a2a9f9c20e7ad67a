package io.rowlock.sql.error;

/** Whose problem a failure is. */
public enum ErrorKind {
  /** The request is wrong, and will be wrong again. */
  REQUEST,
  /** Another transaction was in the way; trying again may work. */
  CONFLICT,
  /** A stated limit was reached. */
  LIMIT,
  /** The disk failed or is full. */
  STORAGE,
  /** Rowlock is wrong. */
  BUG
}
