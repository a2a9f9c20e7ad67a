package io.rowlock.protocol.x;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.rowlock.protocol.x.message.XData;
import io.rowlock.protocol.x.message.XNotice;
import java.util.List;

/** Writes notice frames, as in notice.proto. */
public final class Notices {
  private static final int WARNING = 1;
  private static final int STATE_CHANGED = 3;
  private static final int HELLO = 5;

  private static final int GLOBAL = XNotice.Frame.Scope.GLOBAL_VALUE;
  private static final int LOCAL = XNotice.Frame.Scope.LOCAL_VALUE;

  /** A field that holds a number below 128: a tag and one byte. */
  private static final int SMALL_FIELD_BYTES = 2;

  private Notices() {}

  /** The greeting. It says nothing, and clients pass over it. */
  public static void hello(ByteBuf out) {
    int start = ServerMessage.NOTICE.begin(out);
    Fields.number(out, 1, HELLO);
    ServerMessage.end(out, start);
  }

  /** A warning of the statement that is being answered. */
  public static void warning(ByteBuf out, XNotice.Warning.Level level, int code, String message) {
    warning(out, LOCAL, level.getNumber(), code, message);
  }

  /** Why the server is about to close the connection. */
  public static void farewell(ByteBuf out, int code, String message) {
    warning(out, GLOBAL, XNotice.Warning.Level.ERROR_VALUE, code, message);
  }

  public static void clientId(ByteBuf out, long id) {
    unsigned(out, XNotice.SessionStateChanged.Parameter.CLIENT_ID_ASSIGNED_VALUE, id);
  }

  public static void rowsAffected(ByteBuf out, long rows) {
    unsigned(out, XNotice.SessionStateChanged.Parameter.ROWS_AFFECTED_VALUE, rows);
  }

  public static void insertId(ByteBuf out, long id) {
    unsigned(out, XNotice.SessionStateChanged.Parameter.GENERATED_INSERT_ID_VALUE, id);
  }

  public static void producedMessage(ByteBuf out, String message) {
    strings(
        out,
        XNotice.SessionStateChanged.Parameter.PRODUCED_MESSAGE_VALUE,
        XData.Scalar.Type.V_STRING_VALUE,
        XData.Scalar.V_STRING_FIELD_NUMBER,
        List.of(message));
  }

  public static void documentIds(ByteBuf out, List<String> ids) {
    strings(
        out,
        XNotice.SessionStateChanged.Parameter.GENERATED_DOCUMENT_IDS_VALUE,
        XData.Scalar.Type.V_OCTETS_VALUE,
        XData.Scalar.V_OCTETS_FIELD_NUMBER,
        ids);
  }

  private static void warning(ByteBuf out, int scope, int level, int code, String message) {
    byte[] text = message.getBytes(UTF_8);
    int start =
        begin(
            out,
            WARNING,
            scope,
            SMALL_FIELD_BYTES + Fields.numberSize(code) + Fields.delimitedSize(text.length));
    Fields.number(out, 1, level);
    Fields.number(out, 2, code);
    Fields.bytes(out, 3, text);
    ServerMessage.end(out, start);
  }

  private static void unsigned(ByteBuf out, int parameter, long value) {
    int scalarBytes = SMALL_FIELD_BYTES + Fields.numberSize(value);
    int start =
        begin(out, STATE_CHANGED, LOCAL, SMALL_FIELD_BYTES + Fields.delimitedSize(scalarBytes));
    Fields.number(out, 1, parameter);
    Fields.delimited(out, 2, scalarBytes);
    Fields.number(out, 1, XData.Scalar.Type.V_UINT_VALUE);
    Fields.number(out, XData.Scalar.V_UNSIGNED_INT_FIELD_NUMBER, value);
    ServerMessage.end(out, start);
  }

  private static void strings(
      ByteBuf out, int parameter, int scalarType, int scalarField, List<String> values) {
    byte[][] encoded = new byte[values.size()][];
    int payloadBytes = SMALL_FIELD_BYTES;
    for (int i = 0; i < encoded.length; i++) {
      encoded[i] = values.get(i).getBytes(UTF_8);
      payloadBytes += Fields.delimitedSize(scalarBytes(encoded[i]));
    }
    int start = begin(out, STATE_CHANGED, LOCAL, payloadBytes);
    Fields.number(out, 1, parameter);
    for (byte[] value : encoded) {
      Fields.delimited(out, 2, scalarBytes(value));
      Fields.number(out, 1, scalarType);
      Fields.delimited(out, scalarField, Fields.delimitedSize(value.length));
      Fields.bytes(out, 1, value);
    }
    ServerMessage.end(out, start);
  }

  private static int scalarBytes(byte[] value) {
    return SMALL_FIELD_BYTES + Fields.delimitedSize(Fields.delimitedSize(value.length));
  }

  private static int begin(ByteBuf out, int type, int scope, int payloadBytes) {
    int start = ServerMessage.NOTICE.begin(out);
    Fields.number(out, 1, type);
    Fields.number(out, 2, scope);
    Fields.delimited(out, 3, payloadBytes);
    return start;
  }
}
