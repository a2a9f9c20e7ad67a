package io.rowlock.query.plan;

import java.util.List;

/**
 * A query within an expression.
 *
 * @param number by which its expression finds its rows. Those within it have lower ones
 * @param rowsWanted how many of its rows the expression reads at most
 * @param conditions if there are any, the expression asks only whether a row meets them
 */
public record Subquery(
    int number, Logical.Derived query, long rowsWanted, List<Bound> conditions) {}
