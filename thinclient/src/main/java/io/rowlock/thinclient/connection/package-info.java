/**
 * A connection from its first byte to its last: TLS, the handshake, and the flow of requests and
 * responses. All of it runs on the channel's event loop.
 */
@NullMarked
package io.rowlock.thinclient.connection;

import org.jspecify.annotations.NullMarked;
