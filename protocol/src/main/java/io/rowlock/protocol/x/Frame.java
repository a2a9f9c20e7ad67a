package io.rowlock.protocol.x;

/**
 * One message, not yet parsed.
 *
 * <pre>
 * length   4 bytes, little-endian: those of the type and the payload
 * type     1 byte
 * payload  a protobuf message
 * </pre>
 */
public record Frame(int type, byte[] payload) {
  static final int LENGTH_BYTES = 4;
  static final int HEADER_BYTES = LENGTH_BYTES + 1;
}
