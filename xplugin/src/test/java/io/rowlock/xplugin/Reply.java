package io.rowlock.xplugin;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import io.rowlock.protocol.frame.Frame;
import io.rowlock.protocol.x.ServerMessage;
import io.rowlock.protocol.x.message.XData;
import io.rowlock.protocol.x.message.XNotice;
import io.rowlock.protocol.x.message.XReply;
import io.rowlock.protocol.x.message.XResultset;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** The frames that answer one message, or those that came before the connection closed. */
final class Reply {
  static final int OK = 0;

  /** Its frames but for notices. */
  final List<ServerMessage> types = new ArrayList<>();

  final List<XResultset.ColumnMetaData> columns = new ArrayList<>();

  /**
   * Each with its values joined by bars: integers and strings as they are, the rest in hexadecimal.
   */
  final List<String> rows = new ArrayList<>();

  /** Such as {@code ROWS_AFFECTED 1} and {@code GLOBAL ERROR 1053}. */
  final List<String> notices = new ArrayList<>();

  XReply.Error error;

  private final List<XResultset.ColumnMetaData> current;

  /**
   * @param current the columns of the connection's last result set, which a cursor goes on with
   */
  Reply(List<XResultset.ColumnMetaData> current) {
    this.current = current;
  }

  /** {@link #OK}, or the error's number. */
  int outcome() {
    return error == null ? OK : error.getCode();
  }

  boolean isFatal() {
    return error != null && error.getSeverity() == XReply.Error.Severity.FATAL;
  }

  /** Says whether the frame ends a reply. */
  boolean add(Frame frame) throws IOException {
    ServerMessage type =
        Stream.of(ServerMessage.values())
            .filter(each -> each.id() == frame.type())
            .findFirst()
            .orElseThrow();
    switch (type) {
      case NOTICE -> {
        addNotice(XNotice.Frame.parseFrom(frame.payload()));
        return false;
      }
      case ERROR -> error = XReply.Error.parseFrom(frame.payload());
      case COLUMN_METADATA -> addColumn(XResultset.ColumnMetaData.parseFrom(frame.payload()));
      case ROW -> addRow(XResultset.Row.parseFrom(frame.payload()));
      default -> {}
    }
    types.add(type);
    return type.id() < ServerMessage.NOTICE.id() || type == ServerMessage.STMT_EXECUTE_OK;
  }

  private void addColumn(XResultset.ColumnMetaData column) {
    if (types.isEmpty() || types.get(types.size() - 1) != ServerMessage.COLUMN_METADATA) {
      current.clear();
    }
    current.add(column);
    columns.add(column);
  }

  private void addRow(XResultset.Row row) throws IOException {
    StringJoiner values = new StringJoiner("|");
    for (int i = 0; i < row.getFieldCount(); i++) {
      ByteString field = row.getField(i);
      CodedInputStream number = field.newCodedInput();
      values.add(
          field.isEmpty()
              ? "null"
              : switch (current.get(i).getType()) {
                case SINT -> Long.toString(number.readSInt64());
                case UINT -> Long.toString(number.readUInt64());
                case BYTES -> field.substring(0, field.size() - 1).toStringUtf8();
                default -> HexFormat.of().formatHex(field.toByteArray());
              });
    }
    rows.add(values.toString());
  }

  private void addNotice(XNotice.Frame notice) throws IOException {
    if (notice.getType() == 1) {
      XNotice.Warning warning = XNotice.Warning.parseFrom(notice.getPayload());
      notices.add(notice.getScope() + " " + warning.getLevel() + " " + warning.getCode());
    } else if (notice.getType() == 3) {
      XNotice.SessionStateChanged change =
          XNotice.SessionStateChanged.parseFrom(notice.getPayload());
      XData.Scalar value = change.getValue(0);
      notices.add(
          change.getParam() + (value.hasVUnsignedInt() ? " " + value.getVUnsignedInt() : ""));
    }
  }
}
