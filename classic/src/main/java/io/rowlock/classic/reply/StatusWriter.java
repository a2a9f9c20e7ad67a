package io.rowlock.classic.reply;

import static io.rowlock.protocol.classic.PacketWriter.counted;
import static io.rowlock.protocol.classic.PacketWriter.lengthEncoded;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.rowlock.classic.packet.PacketStream;
import io.rowlock.protocol.classic.Capability;
import io.rowlock.protocol.classic.LoginRequest;
import io.rowlock.protocol.classic.ServerStatus;
import io.rowlock.query.modify.Changes;
import io.rowlock.query.result.Result;
import io.rowlock.query.session.Session;
import io.rowlock.query.session.StateTracker;
import io.rowlock.query.variable.Settings;
import io.rowlock.query.variable.Variable;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.expr.SqlMode;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes the packets that end one session's answers: OK, ERR, and the end of a list. */
public final class StatusWriter {
  public static final int ERROR_MARK = 0xFF;

  private static final int OK_MARK = 0x00;
  private static final int END_MARK = 0xFE;
  private static final int MAX_WARNINGS = 0xFFFF;

  /** The kinds of change that session tracking tells, in the order of their numbers. */
  private enum Tracked {
    VARIABLE,
    SCHEMA,
    STATE,
    GTID
  }

  private final PacketStream stream;
  private final Session session;
  private final boolean endsWithOk;
  private final @Nullable StateTracker tracker;

  /** It tells the client of the changes that are made to the session from now on. */
  public StatusWriter(PacketStream stream, Session session, LoginRequest request) {
    this.stream = stream;
    this.session = session;
    this.endsWithOk = request.has(Capability.DEPRECATE_EOF);
    this.tracker = request.has(Capability.SESSION_TRACK) ? session.trackState() : null;
  }

  /** The bits of {@link ServerStatus} that follow from variables. */
  public static int statusOf(Settings settings) {
    return (settings.isOn(Variable.AUTOCOMMIT) ? ServerStatus.AUTOCOMMIT : 0)
        | (settings.has(SqlMode.NO_BACKSLASH_ESCAPES) ? ServerStatus.NO_BACKSLASH_ESCAPES : 0);
  }

  public static void error(PacketStream stream, QueryException error, Settings settings) {
    byte[] message = ResultEncoding.of(settings).name(error.getMessage());
    stream.write(
        out ->
            out.writeByte(ERROR_MARK)
                .writeShortLE(error.code().number())
                .writeByte('#')
                .writeBytes(error.code().sqlState().getBytes(UTF_8))
                .writeBytes(message));
  }

  public void ok() {
    ok(Result.NONE, 0);
  }

  /**
   * @param flags bits of {@link ServerStatus} about the result, to which the session's are added
   */
  public void ok(Result result, int flags) {
    writeOk(OK_MARK, result.changes(), flags, result.warnings().size());
  }

  /** After rows, or in their place. */
  public void end(int flags, int warnings) {
    if (endsWithOk) {
      writeOk(END_MARK, Changes.NONE, flags, warnings);
    } else {
      stream.write(
          out ->
              out.writeByte(END_MARK)
                  .writeShortLE(Math.min(warnings, MAX_WARNINGS))
                  .writeShortLE(status() | flags));
    }
  }

  /** Only the old style marks the end of a list whose length the client has been told. */
  public void endDefinitions(int flags) {
    if (!endsWithOk) {
      end(flags, 0);
    }
  }

  private void writeOk(int mark, Changes changes, int flags, int warnings) {
    StateTracker.Report report = tracker == null ? null : tracker.take();
    String summary = Objects.requireNonNullElse(changes.summary(), "");
    stream.write(
        out -> {
          lengthEncoded(out.writeByte(mark), session.affectedRows(changes));
          lengthEncoded(out, changes.insertId());
          out.writeShortLE(status() | flags | (report == null ? 0 : ServerStatus.STATE_CHANGED));
          out.writeShortLE(Math.min(warnings, MAX_WARNINGS));
          if (report != null || !summary.isEmpty()) {
            counted(out, summary.getBytes(UTF_8));
          }
          if (report != null) {
            counted(out, bytesOf(all -> write(all, report)));
          }
        });
  }

  private int status() {
    return statusOf(session.settings())
        | (session.isInTransaction() ? ServerStatus.IN_TRANSACTION : 0)
        | (session.isInReadOnlyTransaction() ? ServerStatus.IN_READ_ONLY_TRANSACTION : 0);
  }

  private static void write(ByteBuf out, StateTracker.Report report) {
    report
        .variables()
        .forEach(
            (name, value) ->
                write(out, Tracked.VARIABLE, change -> text(text(change, name), value)));
    String schema = report.schema();
    if (schema != null) {
      write(out, Tracked.SCHEMA, change -> text(change, schema));
    }
    if (report.stateChanged()) {
      write(out, Tracked.STATE, change -> change.writeByte('1'));
    }
    String gtid = report.gtid();
    if (gtid != null) {
      write(out, Tracked.GTID, change -> text(change.writeByte(0), gtid));
    }
  }

  @SuppressWarnings("EnumOrdinal")
  private static void write(ByteBuf out, Tracked kind, Consumer<ByteBuf> change) {
    counted(out.writeByte(kind.ordinal()), bytesOf(change));
  }

  private static ByteBuf text(ByteBuf out, String text) {
    return counted(out, text.getBytes(UTF_8));
  }

  private static byte[] bytesOf(Consumer<ByteBuf> content) {
    ByteBuf buffer = Unpooled.buffer();
    content.accept(buffer);
    return ByteBufUtil.getBytes(buffer);
  }
}
