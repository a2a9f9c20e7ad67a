package io.rowlock.engine.tx;

import io.rowlock.engine.row.TreeId;
import org.jspecify.annotations.Nullable;

/**
 * What a transaction does to one row, in sum.
 *
 * @param before the committed value, or null if there is none
 * @param after the new value, or null if the row is deleted
 */
public record RowChange(
    TreeId tree, byte[] key, byte @Nullable [] before, byte @Nullable [] after) {}
