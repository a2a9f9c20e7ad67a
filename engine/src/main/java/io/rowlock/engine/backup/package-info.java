/**
 * The backup format: every row of one snapshot as a stream of checksummed blocks, and the way back
 * into a store.
 */
@NullMarked
package io.rowlock.engine.backup;

import org.jspecify.annotations.NullMarked;
