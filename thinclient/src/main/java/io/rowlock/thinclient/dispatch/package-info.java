/**
 * What every operation works with: the client that sent it, that client's cursors, and the table
 * that finds an operation by its code.
 */
@NullMarked
package io.rowlock.thinclient.dispatch;

import org.jspecify.annotations.NullMarked;
