/**
 * The memory that clients make the server hold, bounded for all connections of all protocols
 * together. {@link io.rowlock.query.memory.ClientMemory} says how.
 */
@NullMarked
package io.rowlock.query.memory;

import org.jspecify.annotations.NullMarked;
