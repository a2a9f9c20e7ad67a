package io.rowlock.query.plan;

/**
 * A query within an expression.
 *
 * @param number by which its expression finds its rows. Those within it have lower ones
 * @param rowsWanted how many of its rows the expression reads at most
 */
public record Subquery(int number, Logical.Derived query, long rowsWanted) {}
