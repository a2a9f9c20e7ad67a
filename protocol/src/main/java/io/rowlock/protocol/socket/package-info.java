/** What both protocols do with a socket. */
@NullMarked
package io.rowlock.protocol.socket;

import org.jspecify.annotations.NullMarked;
