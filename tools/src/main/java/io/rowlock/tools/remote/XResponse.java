package io.rowlock.tools.remote;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Parser;
import io.rowlock.protocol.frame.Frame;
import io.rowlock.protocol.x.ServerMessage;
import io.rowlock.protocol.x.message.XNotice;
import io.rowlock.protocol.x.message.XReply;
import io.rowlock.protocol.x.message.XResultset;
import io.rowlock.tools.CommandException;
import io.rowlock.tools.ExitStatus;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The answer to one request, read from the socket as it is asked for. Each method fails with a
 * {@link ServerError}, which ends the reply, or with {@link ConnectionLost}.
 */
public final class XResponse {
  private static final int WARNING_NOTICE = 1;
  private static final int STATE_NOTICE = 3;

  private final FrameSocket wire;
  private final List<String> warnings = new ArrayList<>();
  private List<Heading> headings = List.of();

  /** Read, but not yet used. */
  private @Nullable Frame ahead;

  private @Nullable String farewell;
  private long rowsAffected;
  private long clientId;

  XResponse(FrameSocket wire) {
    this.wire = wire;
  }

  /** The columns of the next result set, or null if there is none and the reply has ended. */
  public @Nullable List<Heading> nextSet() {
    while (!at(ServerMessage.COLUMN_METADATA)) {
      if (at(ServerMessage.STMT_EXECUTE_OK)
          || at(ServerMessage.OK)
          || at(ServerMessage.AUTHENTICATE_OK)) {
        return null;
      }
      ahead = null;
    }
    headings = new ArrayList<>();
    while (at(ServerMessage.COLUMN_METADATA)) {
      headings.add(new Heading(take(XResultset.ColumnMetaData.parser())));
    }
    return headings;
  }

  /** The next row of the set as {@link Heading#textOf text}, or null after its last. */
  public @Nullable List<@Nullable String> nextRow() {
    if (!at(ServerMessage.ROW)) {
      return null;
    }
    XResultset.Row row = take(XResultset.Row.parser());
    List<@Nullable String> cells = new ArrayList<>(headings.size());
    for (int i = 0; i < headings.size(); i++) {
      cells.add(headings.get(i).textOf(row.getField(i)));
    }
    return cells;
  }

  /** The next row of a set whose one column holds bytes, or null after its last. */
  public @Nullable ByteString nextBytes() {
    return at(ServerMessage.ROW)
        ? Heading.bytesOf(take(XResultset.Row.parser()).getField(0))
        : null;
  }

  /** Reads to the end, past any rows. */
  public XResponse finish() {
    List<Heading> set = nextSet();
    while (set != null) {
      set = nextSet();
    }
    return this;
  }

  /** Known once the reply has ended. */
  public long rowsAffected() {
    return rowsAffected;
  }

  /** Known once the reply has ended. */
  public List<String> warnings() {
    return warnings;
  }

  long clientId() {
    return clientId;
  }

  private boolean at(ServerMessage type) {
    return peek().type() == type.id();
  }

  private Frame peek() {
    try {
      while (ahead == null) {
        Frame frame = wire.read();
        if (frame.type() == ServerMessage.NOTICE.id()) {
          note(XNotice.Frame.parseFrom(frame.payload()));
        } else if (frame.type() == ServerMessage.ERROR.id()) {
          throw failure(XReply.Error.parseFrom(frame.payload()));
        } else {
          ahead = frame;
        }
      }
      return ahead;
    } catch (IOException e) {
      throw new ConnectionLost(farewell != null ? farewell : CommandException.explain(e));
    }
  }

  private <T> T take(Parser<T> parser) {
    byte[] payload = peek().payload();
    ahead = null;
    try {
      return parser.parseFrom(payload);
    } catch (InvalidProtocolBufferException e) {
      throw new ConnectionLost("the server sent a malformed message");
    }
  }

  private static CommandException failure(XReply.Error error) {
    ServerError refusal =
        new ServerError(ExitStatus.FAILED, error.getCode(), error.getSqlState(), error.getMsg());
    return error.getSeverity() == XReply.Error.Severity.FATAL
        ? new ConnectionLost(String.valueOf(refusal.getMessage()))
        : refusal;
  }

  private void note(XNotice.Frame notice) throws InvalidProtocolBufferException {
    if (notice.getType() == WARNING_NOTICE) {
      XNotice.Warning warning = XNotice.Warning.parseFrom(notice.getPayload());
      if (notice.getScope() == XNotice.Frame.Scope.GLOBAL) {
        farewell = warning.getMsg();
      } else {
        String level = warning.getLevel().name().toLowerCase(Locale.ROOT);
        warnings.add(level + " " + warning.getCode() + ": " + warning.getMsg());
      }
    } else if (notice.getType() == STATE_NOTICE) {
      XNotice.SessionStateChanged change =
          XNotice.SessionStateChanged.parseFrom(notice.getPayload());
      switch (change.getParam()) {
        case ROWS_AFFECTED -> rowsAffected = change.getValue(0).getVUnsignedInt();
        case CLIENT_ID_ASSIGNED -> clientId = change.getValue(0).getVUnsignedInt();
        default -> {}
      }
    }
  }
}
