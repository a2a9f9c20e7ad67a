/** The running server: one store, its threads, and a port for each protocol. */
@NullMarked
package io.rowlock.server;

import org.jspecify.annotations.NullMarked;
