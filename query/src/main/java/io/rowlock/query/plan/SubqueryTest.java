package io.rowlock.query.plan;

import java.util.List;

/**
 * The meaning of EXISTS, IN, ANY or ALL: whether the subquery has a row that meets some
 * comparisons.
 *
 * @param comparisons between outer values and the subquery's columns; none for EXISTS
 * @param negated whether it holds if there is no such row, and none for which that is unknown
 */
public record SubqueryTest(Subquery subquery, List<Bound> comparisons, boolean negated) {}
