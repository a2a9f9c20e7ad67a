package io.rowlock.sql.ast;

/** One item of an {@code ORDER BY}. An integer literal is a position in the select list. */
public record Ordering(Expression expression, boolean descending, boolean nullsFirst) {
  /** Sorts NULL as the smallest value, as both dialects do unless told otherwise. */
  public Ordering(Expression expression, boolean descending) {
    this(expression, descending, !descending);
  }
}
