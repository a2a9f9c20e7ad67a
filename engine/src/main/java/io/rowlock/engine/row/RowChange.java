package io.rowlock.engine.row;

import org.jspecify.annotations.Nullable;

/**
 * What a transaction or a commit does to one row, in sum.
 *
 * @param before the value that was committed before, or null if there is none
 * @param after the new value, or null if the row is deleted
 */
public record RowChange(
    TreeId tree, byte[] key, byte @Nullable [] before, byte @Nullable [] after) {}
