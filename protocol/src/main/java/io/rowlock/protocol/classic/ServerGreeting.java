package io.rowlock.protocol.classic;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.netty.buffer.ByteBuf;

/**
 * The first packet of a connection.
 *
 * @param nonce twenty bytes, none of them zero, since some clients read it as a string
 */
public record ServerGreeting(
    String version, long connectionId, byte[] nonce, int collation, int status, String plugin) {
  private static final int PROTOCOL_VERSION = 10;
  private static final int FIRST_NONCE_BYTES = 8;
  private static final int RESERVED_BYTES = 10;

  public void write(ByteBuf out) {
    out.writeByte(PROTOCOL_VERSION).writeBytes(version.getBytes(US_ASCII)).writeByte(0);
    out.writeIntLE((int) connectionId).writeBytes(nonce, 0, FIRST_NONCE_BYTES).writeByte(0);
    out.writeShortLE(Capability.ALL).writeByte(collation).writeShortLE(status);
    out.writeShortLE(Capability.ALL >>> 16).writeByte(nonce.length + 1).writeZero(RESERVED_BYTES);
    out.writeBytes(nonce, FIRST_NONCE_BYTES, nonce.length - FIRST_NONCE_BYTES).writeByte(0);
    out.writeBytes(plugin.getBytes(US_ASCII)).writeByte(0);
  }
}
