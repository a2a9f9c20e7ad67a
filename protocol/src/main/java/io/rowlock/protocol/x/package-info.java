/**
 * The X Protocol on the wire: frames, replies, row encodings and compression.
 *
 * <p>What a client sends is parsed by protobuf. What a server sends for every statement is written
 * straight into buffers, and tests hold those bytes against the same .proto files.
 */
@NullMarked
package io.rowlock.protocol.x;

import org.jspecify.annotations.NullMarked;
