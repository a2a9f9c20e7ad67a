package io.rowlock.protocol.x;

import com.google.protobuf.Message;
import io.netty.buffer.ByteBuf;

/** The types of frame that the server sends. */
public enum ServerMessage {
  OK(0),
  ERROR(1),
  CAPABILITIES(2),
  AUTHENTICATE_CONTINUE(3),
  AUTHENTICATE_OK(4),
  NOTICE(11),
  COLUMN_METADATA(12),
  ROW(13),
  FETCH_DONE(14),
  FETCH_SUSPENDED(15),
  FETCH_DONE_MORE_RESULTSETS(16),
  STMT_EXECUTE_OK(17),
  COMPRESSION(19);

  private final int id;

  ServerMessage(int id) {
    this.id = id;
  }

  /** Whether a frame of the type is a part of a result set. */
  static boolean isResult(int id) {
    return id >= COLUMN_METADATA.id && id <= FETCH_DONE_MORE_RESULTSETS.id;
  }

  public int id() {
    return id;
  }

  /** Writes a frame of this type with no fields. */
  public void write(ByteBuf out) {
    out.writeIntLE(1).writeByte(id);
  }

  public void write(ByteBuf out, Message message) {
    byte[] payload = message.toByteArray();
    out.writeIntLE(payload.length + 1).writeByte(id).writeBytes(payload);
  }

  /** Writes a header, and says where. The fields follow, then {@link #end}. */
  int begin(ByteBuf out) {
    int start = out.writerIndex();
    out.writeIntLE(0).writeByte(id);
    return start;
  }

  static void end(ByteBuf out, int start) {
    out.setIntLE(start, out.writerIndex() - start - XFraming.LENGTH_BYTES);
  }
}
