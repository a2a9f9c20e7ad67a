package io.rowlock.xplugin.connection;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.protobuf.Message;
import io.netty.handler.ssl.SslContext;
import io.rowlock.engine.thread.Futures;
import io.rowlock.frontend.connection.InputBuffer;
import io.rowlock.frontend.connection.RefusedFrame;
import io.rowlock.protocol.frame.Frame;
import io.rowlock.protocol.x.ClientMessage;
import io.rowlock.protocol.x.FrameException;
import io.rowlock.protocol.x.Replies;
import io.rowlock.protocol.x.ServerMessage;
import io.rowlock.protocol.x.message.XConnection;
import io.rowlock.protocol.x.message.XExpect;
import io.rowlock.protocol.x.message.XSession;
import io.rowlock.query.exec.Failures;
import io.rowlock.query.session.Connection;
import io.rowlock.query.session.Session;
import io.rowlock.query.variable.Settings;
import io.rowlock.query.variable.Variable;
import io.rowlock.sql.error.QueryException;
import io.rowlock.xplugin.error.FatalError;
import io.rowlock.xplugin.error.XError;
import io.rowlock.xplugin.expect.Expectations;
import io.rowlock.xplugin.shape.BoundCommand;
import io.rowlock.xplugin.statement.MessageSize;
import io.rowlock.xplugin.statement.SharedState;
import io.rowlock.xplugin.statement.XClientSession;
import java.util.EnumSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gives each of a connection's frames its reply, according to who is logged in and what is
 * expected.
 */
final class MessageDispatcher {
  /**
   * Enough for the connection's attributes. Nobody can make the server hold more without logging
   * in.
   */
  static final int MAX_BYTES_BEFORE_LOGIN = 128 * 1024;

  /** After these have been refused unread, the messages that follow still mean what they did. */
  private static final Set<ClientMessage> SELF_CONTAINED =
      EnumSet.of(
          ClientMessage.STMT_EXECUTE,
          ClientMessage.FIND,
          ClientMessage.INSERT,
          ClientMessage.UPDATE,
          ClientMessage.DELETE,
          ClientMessage.EXECUTE);

  private static final Logger LOG = LoggerFactory.getLogger(MessageDispatcher.class);

  private final SharedState shared;
  private final Connection connection;
  private final Transport transport;
  private final Login login;
  private final Expectations expectations;

  private @Nullable XClientSession session;
  private @Nullable String loginSchema;

  private boolean over;

  MessageDispatcher(
      SharedState shared,
      Supplier<CompletableFuture<SslContext>> tls,
      Connection connection,
      Transport transport) {
    this.shared = shared;
    this.connection = connection;
    this.transport = transport;
    this.expectations = new Expectations(connection.sessionMemory());
    this.login = new Login(shared.database(), tls, connection, transport, this::begin);
  }

  /** Whether the last reply has been written, and the connection is to be closed. */
  boolean isOver() {
    return over;
  }

  Settings settings() {
    return session == null ? shared.database().globals().settings() : session.sql().settings();
  }

  long maxFrameBytes() {
    return session == null
        ? MAX_BYTES_BEFORE_LOGIN
        : settings().number(Variable.MYSQLX_MAX_ALLOWED_PACKET);
  }

  /** Writes the frame's reply, unless that is an error: then it throws, or the future fails. */
  CompletableFuture<Void> answer(Frame frame) {
    ClientMessage type = ClientMessage.withId(frame.type());
    if (type == null) {
      if (session == null) {
        throw Login.outOfPlace();
      }
      expectations.admit(session.sql());
      throw XError.UNEXPECTED_MESSAGE.error();
    }
    XClientSession current = session;
    BoundCommand known = current == null ? null : current.recognize(type, frame.payload());
    if (current != null && known != null) {
      expectations.admit(current.sql());
      return current.answer(known);
    }
    if (current == null || frame.payload().length <= InputBuffer.SMALL_FRAME_BYTES) {
      return parseAndAnswer(type, frame.payload());
    }
    return reserveFor(type, frame.payload())
        .thenCompose(granted -> parseAndAnswer(type, frame.payload()));
  }

  /** Writes the reply of a frame that failed. */
  void refuse(Throwable failure) {
    Throwable cause = Futures.causeOf(failure);
    if (cause instanceof RefusedFrame refused) {
      refuse(unread(ClientMessage.withId(refused.head().type()), refused.error()));
    } else if (cause instanceof FrameException malformed) {
      refuseFrame(malformed.reason());
    } else if (cause instanceof FatalError fatal) {
      writeError(fatal.error(), true);
    } else {
      QueryException error = Failures.explain(cause);
      expectations.noteError(error);
      writeError(error, false);
    }
  }

  void cancel() {
    expectations.cancel();
    if (session != null) {
      session.cancel();
    }
  }

  /** Rolls back, and forgets who was logged in. */
  void logOut() {
    XClientSession ending = session;
    session = null;

    connection.setPrincipal(null);
    expectations.clear();
    if (ending != null) {
      ending.close();
    }
  }

  /** Waits until the request has the memory for what its message becomes. */
  private CompletableFuture<Void> reserveFor(ClientMessage type, byte[] payload) {
    return transport
        .offload
        .compute(payload.length, () -> new MessageSize(type, payload, XClientConnection.COPIES))
        .thenCompose(
            size -> {
              connection.requirePossible(size.leastBytes());
              return transport
                  .input
                  .requestMemory()
                  .growWhenFree(size.likelyBytes(), connection.home());
            })
        .exceptionally(
            failure -> {
              throw failure.getCause() instanceof FrameException malformed
                  ? malformed
                  : unread(type, Failures.explain(failure));
            });
  }

  private static RuntimeException unread(@Nullable ClientMessage type, QueryException error) {
    return type == null || SELF_CONTAINED.contains(type) ? error : new FatalError(error);
  }

  private CompletableFuture<Void> parseAndAnswer(ClientMessage type, byte[] payload) {
    int sizeBytes = payload.length;
    return transport
        .offload
        .compute(sizeBytes, () -> type.parse(payload))
        .thenCompose(message -> answer(type, message, sizeBytes));
  }

  private CompletableFuture<Void> answer(ClientMessage type, Message message, int sizeBytes) {
    if (type == ClientMessage.COMPRESSION) {
      return transport.expand((XConnection.Compression) message, maxFrameBytes());
    }
    if (type == ClientMessage.CONNECTION_CLOSE) {
      logOut();
      Replies.ok(transport.output.frames(), "bye!");
      over = true;
      return completedFuture(null);
    }
    XClientSession current = session;
    if (current == null) {
      return login.answer(type, message);
    }
    switch (type) {
      case SESSION_CLOSE -> logOut();
      case SESSION_RESET -> reset(current, ((XSession.Reset) message).getKeepOpen());
      case EXPECT_CLOSE -> expectations.close();
      case EXPECT_OPEN -> {
        return expectations.open((XExpect.Open) message, current.sql()).thenRun(this::writeOk);
      }
      default -> {
        expectations.admit(current.sql());
        return current.answer(type, message, sizeBytes);
      }
    }
    writeOk();
    return completedFuture(null);
  }

  private void begin(Session fresh) {
    loginSchema = fresh.currentSchema();
    session =
        new XClientSession(
            shared, fresh, transport.input.requestMemory(), transport.output, transport.offload);
  }

  /** Expectation blocks outlast a reset that keeps the login, since pools wrap it in one. */
  private void reset(XClientSession current, boolean keepLogin) {
    if (keepLogin) {
      current.close();
      Session fresh = login.newSession();
      fresh.setSchema(loginSchema);
      begin(fresh);
    } else {
      logOut();
    }
  }

  private void refuseFrame(FrameException.Reason reason) {
    QueryException error =
        switch (reason) {
          case EMPTY -> XError.BAD_MESSAGE.error("Messages without payload are not supported");
          case UNPARSABLE -> XError.BAD_MESSAGE.error("Parse error unserializing protobuf message");
          case TOO_DEEP ->
              XError.BAD_MESSAGE.error(
                  "X Protocol message recursion limit (" + ClientMessage.MAX_DEPTH + ") exceeded");
          case TOO_MANY_FIELDS ->
              XError.BAD_MESSAGE.error(
                  "X Protocol message has more than " + ClientMessage.MAX_FIELDS + " fields");
          case BAD_COMPRESSION -> XError.DECOMPRESSION_FAILED.error();
          case BAD_EXPANSION -> XError.BAD_COMPRESSED_FRAME.error();
          // The protocol has no error for it: the client is still writing, and would not read one.
          case TOO_LARGE -> null;
        };
    if (error == null) {
      LOG.info(
          "Closing X connection {}: it sent a frame of more than {} bytes",
          connection.id(),
          maxFrameBytes());
      over = true;
    } else {
      writeError(error, true);
    }
  }

  private void writeOk() {
    ServerMessage.OK.write(transport.output.frames());
  }

  private void writeError(QueryException error, boolean fatal) {
    Replies.error(
        transport.output.frames(),
        fatal,
        error.code().number(),
        error.code().sqlState(),
        error.getMessage());
    over |= fatal;
  }
}
