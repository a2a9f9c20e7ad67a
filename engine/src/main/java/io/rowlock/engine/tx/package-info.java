/**
 * Transactions: private writes, the locks and guards that they hold, and statements that can wait
 * without a thread.
 *
 * <p>A statement is a {@link io.rowlock.engine.tx.Step}: ordinary straight-line code. When it has
 * to wait, it is unwound and its writes are undone; once it has the lock it runs again from the
 * top, on the newest rows, still holding the locks that it had collected.
 */
@NullMarked
package io.rowlock.engine.tx;

import org.jspecify.annotations.NullMarked;
