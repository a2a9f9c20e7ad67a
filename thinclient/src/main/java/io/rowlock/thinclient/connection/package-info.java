/**
 * A connection from its handshake to its end: the requests in progress, and the writing of
 * responses. All of it runs on the channel's event loop.
 */
@NullMarked
package io.rowlock.thinclient.connection;

import org.jspecify.annotations.NullMarked;
