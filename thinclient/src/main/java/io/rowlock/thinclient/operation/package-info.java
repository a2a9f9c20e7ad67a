/**
 * The operations that need no SQL. Each class adds one family to the routes, and its comment gives
 * their layouts. Handlers run on the connection's thread.
 */
@NullMarked
package io.rowlock.thinclient.operation;

import org.jspecify.annotations.NullMarked;
