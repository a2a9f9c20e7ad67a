package io.rowlock.classic;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.WriteBufferWaterMark;
import io.rowlock.classic.command.ClassicSession;
import io.rowlock.classic.login.ClassicLogin;
import io.rowlock.classic.packet.ClassicError;
import io.rowlock.classic.packet.PacketStream;
import io.rowlock.classic.reply.StatusWriter;
import io.rowlock.engine.thread.Futures;
import io.rowlock.frontend.connection.RefusedFrame;
import io.rowlock.frontend.connection.SerialConnection;
import io.rowlock.frontend.connection.Timeout;
import io.rowlock.frontend.connection.WireFormat;
import io.rowlock.frontend.tls.ServerTls;
import io.rowlock.protocol.classic.Capability;
import io.rowlock.protocol.classic.CommandCode;
import io.rowlock.protocol.classic.LoginRequest;
import io.rowlock.protocol.classic.MalformedPacket;
import io.rowlock.protocol.classic.PacketFraming;
import io.rowlock.protocol.classic.PayloadReader;
import io.rowlock.protocol.frame.Frame;
import io.rowlock.query.account.Peer;
import io.rowlock.query.exec.Failures;
import io.rowlock.query.session.Connection;
import io.rowlock.query.session.Database;
import io.rowlock.query.variable.Settings;
import io.rowlock.query.variable.Variable;
import io.rowlock.sql.error.ErrorCode;
import io.rowlock.sql.error.MemoryError;
import io.rowlock.sql.error.QueryException;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One connection of the classic protocol: who is logged in on it, its limits, and how it ends. */
final class ClassicConnection extends SerialConnection implements PacketStream.Receiver {
  /**
   * Enough for the connection's attributes. Nobody can make the server hold more without logging
   * in.
   */
  static final int MAX_BYTES_BEFORE_LOGIN = 128 * 1024;

  /** A long string is on the heap at least so many times: in the packet, the text and the value. */
  private static final int COPIES = 3;

  private static final WireFormat FORMAT =
      new WireFormat(
          Connection.Protocol.CLASSIC,
          PacketFraming.INSTANCE,
          COPIES,
          WriteBufferWaterMark.DEFAULT);

  /** After these, as in MySQL, the connection closes. */
  private static final Set<ErrorCode> FATAL =
      Set.of(ClassicError.OUT_OF_ORDER, MemoryError.PACKET_TOO_LARGE);

  private final Database database;
  private final PacketStream stream;
  private final ClassicLogin login;
  private @Nullable ClassicSession session;
  private boolean over;

  /** To be made on the channel's event loop. */
  ClassicConnection(Channel channel, Peer peer, Database database, ServerTls tls) {
    super(channel, database.connections(), FORMAT);
    this.database = database;
    stream =
        new PacketStream(
            channel, peer, database.transactions().workers(), connection, input, output);
    login = new ClassicLogin(database, connection, stream, tls);
    stream.follow(
        login
            .greet()
            .thenAccept(
                request -> {
                  admit(request);
                  if (request.has(Capability.COMPRESS)) {
                    stream.startCompression();
                  }
                }));
  }

  @Override
  public CompletableFuture<Void> run(byte[] message) {
    ClassicSession current = requireNonNull(session);
    CommandCode code = CommandCode.of(message);
    if (code == null) {
      throw ClassicError.UNKNOWN_COMMAND.error();
    }
    PayloadReader body = new PayloadReader(message).skip(1);
    switch (code) {
      case QUIT -> over = true;
      case RESET_CONNECTION -> reset(current);
      case CHANGE_USER -> {
        logOut();
        return login.changeUser(current.request().changedBy(body)).thenAccept(this::admit);
      }
      default -> {
        return current.run(code, body);
      }
    }
    return completedFuture(null);
  }

  @Override
  public CompletableFuture<Void> refuse(byte[] head, QueryException reason) {
    if (FATAL.contains(reason.code()) || !requireNonNull(session).defers(head, reason)) {
      throw reason;
    }
    return completedFuture(null);
  }

  @Override
  public void cancelStatements() {
    super.cancelStatements();
    if (session != null) {
      session.cancel();
    }
    serve();
  }

  @Override
  public void kill() {
    if (!hasEnded()) {
      closeAfter(Unpooled.EMPTY_BUFFER);
    }
  }

  @Override
  protected CompletableFuture<Void> answer(Frame packet) {
    return stream.receive(packet, packet.payload().length, null, this);
  }

  @Override
  protected CompletableFuture<Void> answerUnread(RefusedFrame packet) {
    return stream.receive(packet.head(), packet.size(), packet.error(), this);
  }

  @Override
  protected void writeFailure(Throwable failure) {
    QueryException error =
        Futures.causeOf(failure) instanceof MalformedPacket malformed
            ? (session == null ? ClassicError.BAD_HANDSHAKE : ClassicError.MALFORMED_PACKET)
                .error(malformed.problem())
            : Failures.explain(failure);
    StatusWriter.error(stream, error, settings());
    over |= session == null || FATAL.contains(error.code());
  }

  @Override
  protected boolean isOver() {
    return over;
  }

  @Override
  protected long maxFrameBytes() {
    return session == null
        ? MAX_BYTES_BEFORE_LOGIN
        : settings().number(Variable.MAX_ALLOWED_PACKET) - stream.gatheredBytes();
  }

  @Override
  protected Duration timeout(Timeout kind) {
    return settings()
        .seconds(
            (kind == Timeout.IDLE && stream.isWithinCommand() ? Timeout.READ : kind).variable());
  }

  @Override
  protected void timedOut(Timeout kind) {
    if (kind == Timeout.IDLE && !stream.isWithinCommand()) {
      stream.writer.setSequence(0);
      StatusWriter.error(stream, ClassicError.IDLE_TOO_LONG.error(), settings());
      closeAfter(Unpooled.EMPTY_BUFFER);
    } else {
      super.timedOut(kind);
    }
  }

  @Override
  protected void release() {
    stream.close();
    logOut();
  }

  private Settings settings() {
    return session == null ? database.globals().settings() : session.sql().settings();
  }

  private void admit(LoginRequest request) {
    ClassicSession fresh = new ClassicSession(database, connection, stream, request);
    fresh.begin();
    session = fresh;
  }

  private void reset(ClassicSession current) {
    current.close();
    ClassicSession fresh = new ClassicSession(database, connection, stream, current.request());
    session = fresh;
    fresh.beginIn(current.sql().currentSchema());
  }

  /** Rolls back, and forgets who was logged in. */
  private void logOut() {
    ClassicSession ending = session;
    session = null;
    connection.setPrincipal(null);
    if (ending != null) {
      ending.close();
    }
  }
}
