package io.rowlock.frontend.connection;

import io.netty.channel.WriteBufferWaterMark;
import io.rowlock.protocol.frame.Framing;
import io.rowlock.query.session.Connection;

/**
 * What a connection must know of its protocol to read and write it.
 *
 * @param copies how many times a long value of a request is on the heap, at the least
 * @param window with so much unsent, requests wait for the client to read
 */
public record WireFormat(
    Connection.Protocol protocol, Framing framing, int copies, WriteBufferWaterMark window) {}
