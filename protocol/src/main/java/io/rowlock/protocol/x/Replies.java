package io.rowlock.protocol.x;

import io.netty.buffer.ByteBuf;

/** Writes Ok and Error frames, as in reply.proto. */
public final class Replies {
  private Replies() {}

  public static void ok(ByteBuf out, String message) {
    int start = ServerMessage.OK.begin(out);
    Fields.text(out, 1, message);
    ServerMessage.end(out, start);
  }

  /**
   * @param fatal whether the server closes the connection next
   */
  public static void error(ByteBuf out, boolean fatal, int code, String sqlState, String message) {
    int start = ServerMessage.ERROR.begin(out);
    Fields.number(out, 1, fatal ? 1 : 0);
    Fields.number(out, 2, code);
    Fields.text(out, 3, message);
    Fields.text(out, 4, sqlState);
    ServerMessage.end(out, start);
  }
}
