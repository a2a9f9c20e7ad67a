package io.rowlock.tools.transfer;

import org.jspecify.annotations.Nullable;

/**
 * How a file's rows are to be stored.
 *
 * @param newTable the statement that makes the table, or null if there is none to make
 */
record ImportPlan(RowEncoder encoder, @Nullable String newTable) {}
