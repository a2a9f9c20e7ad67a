package io.rowlock.sql.error;

import io.rowlock.sql.ast.Definition;

/** A client asks for memory that the server cannot give. */
public enum MemoryError implements ErrorCode {
  NO_ROOM(1041, "HY000", "Out of memory for clients: %s"),
  PACKET_TOO_LARGE(1153, "08S01", "Got a packet bigger than 'max_allowed_packet' bytes"),
  REQUEST_TOO_LARGE(
      1153,
      "08S01",
      "The request is too large for this server: it needs about %s MiB of heap, and one request may have %s. Split it, or raise -Xmx");

  private final Definition definition;

  MemoryError(int number, String sqlState, String format) {
    definition = new Definition(number, sqlState, ErrorKind.LIMIT, format);
  }

  @Override
  public Definition definition() {
    return definition;
  }
}
