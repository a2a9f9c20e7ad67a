/** The words that every layer of the engine shares: trees, key ranges, rows and cursors. */
@NullMarked
package io.rowlock.engine.row;

import org.jspecify.annotations.NullMarked;
