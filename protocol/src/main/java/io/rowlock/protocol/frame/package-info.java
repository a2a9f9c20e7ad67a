/** Cutting a stream of bytes into frames, whatever the protocol. */
@NullMarked
package io.rowlock.protocol.frame;

import org.jspecify.annotations.NullMarked;
