package io.rowlock.sql.expr;

import io.rowlock.sql.error.GeneralError;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.error.Warning;
import io.rowlock.sql.value.DateFields;
import io.rowlock.sql.value.Value;
import java.time.Instant;
import java.time.ZoneId;
import java.util.function.Supplier;

/**
 * What an expression needs from the statement that evaluates it. Used by that statement's thread.
 */
public interface Environment {
  /** About how many bytes make one unit of work. */
  int BYTES_PER_WORK = 256;

  /** For the values that are computed from one row and held at the same time. */
  long MAX_HELD_BYTES = 3L * Value.MAX_BYTES;

  /** The size itself, unless it is more than {@link #MAX_HELD_BYTES}. */
  static long checkHeld(long bytes) {
    if (bytes > MAX_HELD_BYTES) {
      throw GeneralError.ROW_TOO_LARGE.error(MAX_HELD_BYTES);
    }
    return bytes;
  }

  void warn(Warning warning);

  /** When the statement started. */
  Instant now();

  /** The session's time zone. */
  ZoneId zone();

  /** Whether the statement writes, and so fails on what a query only warns about. */
  boolean strict();

  /** Whether {@code sql_mode} has the flag. */
  default boolean has(SqlMode mode) {
    return SqlMode.DEFAULT.contains(mode);
  }

  /** Whether {@code sql_mode} allows a date that the calendar lacks. */
  default boolean allows(DateFields irregular) {
    if (irregular.hasZeroPart()) {
      return !has(irregular.isZero() ? SqlMode.NO_ZERO_DATE : SqlMode.NO_ZERO_IN_DATE);
    }
    return has(SqlMode.ALLOW_INVALID_DATES);
  }

  /**
   * Accounts for work done or about to be done. May throw an unchecked signal to move or cancel the
   * statement, so expressions catch nothing but {@link QueryException}.
   */
  void checkpoint(long work);

  /** A {@link #checkpoint} for handling so many bytes, unless they are too few to matter. */
  default void charge(long bytes) {
    if (bytes >= BYTES_PER_WORK) {
      checkpoint(bytes / BYTES_PER_WORK);
    }
  }

  /**
   * Says that so much heap is about to be in use at once, besides the {@link #heldBytes}. Fails if
   * the server has no room for it.
   */
  default void reserve(long bytes) {}

  /** To be called before making or reading a value of this size, which is then copied once. */
  default void expect(long bytes) {
    charge(bytes);
    reserve(2 * bytes);
  }

  /** The size of the strings and documents that enclosing expressions have made and still hold. */
  default long heldBytes() {
    return 0;
  }

  /** Sets {@link #heldBytes}, and fails if that is more than one row may cost. */
  default void hold(long bytes) {}

  /**
   * Fails even a query. Only a table's own expressions merely {@link #complain}, because the rows
   * that it holds must stay readable.
   */
  default void reject(QueryException problem) {
    throw problem;
  }

  /** What an expression keeps from row to row of one statement. The first call makes it. */
  default <T> T stateOf(Expr owner, Class<T> type, Supplier<T> first) {
    throw GeneralError.NOT_SUPPORTED.error(
        "a function that keeps state between rows, in this place");
  }

  /** Throws the problem if {@link #strict()}, and otherwise warns of it. */
  default void complain(QueryException problem) {
    if (strict()) {
      throw problem;
    }
    warn(Warning.of(problem));
  }
}
