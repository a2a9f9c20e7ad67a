/** Whole messages over packets, TLS and compression, and the errors of the wire. */
@NullMarked
package io.rowlock.classic.packet;

import org.jspecify.annotations.NullMarked;
