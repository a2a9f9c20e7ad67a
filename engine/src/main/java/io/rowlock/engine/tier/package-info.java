/**
 * The row tier: the working set of rows, off the heap in a Chronicle Map. It holds nothing that the
 * trees lack, so it may forget anything at any time.
 */
@NullMarked
package io.rowlock.engine.tier;

import org.jspecify.annotations.NullMarked;
