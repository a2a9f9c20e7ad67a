/**
 * One tree of reservations for the heap that grows with clients' input: the server, then a
 * connection, then a transaction or a statement.
 */
@NullMarked
package io.rowlock.engine.memory;

import org.jspecify.annotations.NullMarked;
