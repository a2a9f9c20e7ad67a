package io.rowlock.thinclient.connection;

import static java.util.Objects.requireNonNull;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslHandler;
import io.rowlock.engine.memory.Reservation;
import io.rowlock.engine.thread.Futures;
import io.rowlock.frontend.connection.ClientConnection;
import io.rowlock.frontend.connection.InputBuffer;
import io.rowlock.frontend.connection.RefusedFrame;
import io.rowlock.frontend.connection.Timeout;
import io.rowlock.frontend.connection.WireFormat;
import io.rowlock.protocol.frame.Frame;
import io.rowlock.protocol.thin.Agreement;
import io.rowlock.protocol.thin.Hello;
import io.rowlock.protocol.thin.HelloReply;
import io.rowlock.protocol.thin.ProtocolVersion;
import io.rowlock.protocol.thin.ResponseHeader;
import io.rowlock.protocol.thin.ThinFraming;
import io.rowlock.protocol.thin.data.MalformedException;
import io.rowlock.protocol.thin.data.WireReader;
import io.rowlock.query.account.Peer;
import io.rowlock.query.account.Principal;
import io.rowlock.query.session.Connection;
import io.rowlock.query.variable.Settings;
import io.rowlock.query.variable.Variable;
import io.rowlock.thinclient.cache.Caches;
import io.rowlock.thinclient.dispatch.RequestNames;
import io.rowlock.thinclient.dispatch.Routes;
import io.rowlock.thinclient.dispatch.ThinSession;
import io.rowlock.thinclient.reply.Refusal;
import io.rowlock.thinclient.reply.Response;
import io.rowlock.thinclient.transaction.Reaper;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One client's connection. Requests start in the order in which they came, and each is answered
 * when it ends, so one that waits for a lock holds up no other.
 */
public final class ThinClientConnection extends ClientConnection {
  /** What all connections of a frontend share. */
  public record Shared(
      Caches caches, Reaper reaper, Routes routes, Supplier<CompletableFuture<SslContext>> tls) {}

  private static final int MAX_FRAME_BYTES = 64 << 20;

  /** Nobody who has not logged in can make the server hold more. */
  private static final int MAX_HELLO_BYTES = 32 << 10;

  private static final Duration HANDSHAKE_TIME = Duration.ofSeconds(10);

  /** A long value is on the heap at least so many times on its way into a row. */
  private static final int COPIES = 5;

  /** The window is wide, since a client may send many requests before it reads a response. */
  private static final WireFormat FORMAT =
      new WireFormat(
          Connection.Protocol.THIN,
          ThinFraming.INSTANCE,
          COPIES,
          new WriteBufferWaterMark(2 << 20, 4 << 20));

  private final Shared shared;
  private final Peer peer;
  private final ResponseWriter responses;
  private final RequestWindow window;
  private @Nullable ThinSession session;
  private ResponseHeader.@Nullable Topology toldTopology;

  /** The latest frame is waiting for its login or for memory, and no later one may start. */
  private boolean suspended;

  /** To be made on the channel's event loop. */
  public ThinClientConnection(Shared shared, Channel channel, Peer peer) {
    super(channel, shared.caches.database().connections(), FORMAT);
    this.shared = shared;
    this.peer = peer;
    this.responses = new ResponseWriter(channel, output, this::close);
    this.window = new RequestWindow(channel.eventLoop(), connection.memory(), this::serve);
  }

  @Override
  public void cancelStatements() {
    super.cancelStatements();
    if (session != null) {
      session.cancelStatements();
    }
  }

  @Override
  public void kill() {
    closeAfter(Unpooled.EMPTY_BUFFER);
  }

  @Override
  protected boolean isReady() {
    return !suspended && window.isOpen();
  }

  @Override
  protected long maxFrameBytes() {
    return session == null ? MAX_HELLO_BYTES : MAX_FRAME_BYTES;
  }

  @Override
  protected Duration timeout(Timeout kind) {
    Settings settings = shared.caches.database().globals().settings();
    return switch (kind) {
      case LOGIN -> HANDSHAKE_TIME;
      case READ -> Duration.ofSeconds(settings.number(Variable.MYSQLX_READ_TIMEOUT));
      case IDLE -> Duration.ZERO;
      case WRITE -> Duration.ofSeconds(settings.number(Variable.MYSQLX_WRITE_TIMEOUT));
    };
  }

  /** A request that cannot be read ends the connection, as it does in Ignite. */
  @Override
  protected void start(Frame frame) {
    try {
      if (session == null) {
        greet(Hello.read(new WireReader(frame.payload())));
      } else {
        run(session, frame);
      }
    } catch (MalformedException malformed) {
      close(malformed.getMessage());
    }
  }

  @Override
  protected void refuse(RuntimeException failure) {
    if (failure instanceof RefusedFrame refused) {
      fail(refused.head(), refused.error());
    } else {
      close(String.valueOf(failure.getMessage()));
    }
  }

  @Override
  protected void resumeWriting() {
    if (session != null) {
      session.resources().resumeAll();
    }
  }

  @Override
  protected void release() {
    window.close();
    if (session != null) {
      session.close();
    }
  }

  private void greet(Hello hello) {
    ProtocolVersion version = hello.proposal().version();
    HelloReply refusal = Handshake.checkProtocol(hello);
    if (refusal != null) {
      responses.send(refusal, version);
      return;
    }
    boolean secure = peer.secure() || channel.pipeline().get(SslHandler.class) != null;
    CompletableFuture<Principal> login =
        Handshake.logIn(
            shared.caches.database().accounts(),
            hello,
            new Peer(peer.address(), peer.local(), secure));
    suspended = true;
    Futures.onOutcome(
        login.isDone()
            ? login
            : login.whenCompleteAsync((same, failure) -> {}, channel.eventLoop()),
        (principal, failure) -> {
          if (failure != null) {
            responses.send(Handshake.refuseLogin(hello, failure), version);
            closeAfter(Unpooled.EMPTY_BUFFER);
          } else if (!hasEnded()) {
            accept(hello, principal);
          }
        });
  }

  /** Every feature that a hello can name is one that this server has. */
  private void accept(Hello hello, Principal principal) {
    Agreement agreement = hello.proposal();
    connection.setPrincipal(principal);
    connection.setAttributes(hello.attributes());
    session =
        new ThinSession(
            shared.caches, shared.reaper, connection, agreement, responses, input::requestMemory);
    responses.setVersion(agreement.version());
    responses.send(
        new HelloReply.Accepted(agreement.features(), shared.caches.database().store().id()),
        agreement.version());
    suspended = false;
    serve();
  }

  private void run(ThinSession sender, Frame frame) {
    byte[] bytes = frame.payload();
    WireReader in = new WireReader(bytes);
    int opCode = in.readShort();
    long requestId = in.readLong();
    CompletableFuture<Response> outcome =
        bytes.length <= InputBuffer.SMALL_FRAME_BYTES
            ? handle(sender, opCode, in)
            : handleLarge(sender, opCode, in, frame);
    if (outcome == null) {
      return;
    }
    connection.countRequest();
    if (outcome.isDone() && !outcome.isCompletedExceptionally()) {
      answer(requestId, outcome.join(), null);
      return;
    }
    // One that has failed at once was never in progress, so its end must not look like progress.
    boolean inProgress = !outcome.isDone();
    int frameBytes = bytes.length;
    int cacheId = RequestNames.cacheIdIn(bytes);
    long startNanos = System.nanoTime();
    if (inProgress) {
      window.started(frameBytes);
    }
    Futures.onOutcome(
        outcome,
        (response, failure) -> {
          if (inProgress) {
            window.ended(frameBytes);
            sender.timed(opCode, cacheId, startNanos);
          }
          answer(requestId, response, failure);
          serve();
        });
  }

  /** Null if the request must wait for more memory, and is then started again. */
  private @Nullable CompletableFuture<Response> handleLarge(
      ThinSession sender, int opCode, WireReader in, Frame frame) {
    ListMemory lists =
        new ListMemory(
            input.requestMemory(), (long) COPIES * frame.payload().length, connection.home());
    in.beforeEachList(lists);
    CompletableFuture<Response> outcome = handle(sender, opCode, in);
    CompletableFuture<Void> awaited = lists.awaited();
    if (awaited == null) {
      Reservation memory = input.takeRequestMemory();
      return outcome.whenComplete((response, failure) -> memory.close());
    }
    suspended = true;
    Futures.onOutcome(
        awaited,
        (granted, failure) -> {
          suspended = false;
          if (failure != null) {
            input.requestMemory().close();
            fail(frame, failure);
          } else if (!hasEnded()) {
            start(frame);
          }
          serve();
        });
    return null;
  }

  private CompletableFuture<Response> handle(ThinSession sender, int opCode, WireReader in) {
    try {
      window.requireRoom(opCode);
      return shared.routes.find(opCode).handle(sender, in);
    } catch (RuntimeException | Error failure) {
      if (failure instanceof MalformedException malformed && !malformed.isOverLimit()) {
        throw malformed;
      }
      return CompletableFuture.failedFuture(failure);
    }
  }

  /** Answers a request that has not run. */
  private void fail(Frame frame, Throwable reason) {
    WireReader in = new WireReader(frame.payload());
    in.readShort();
    connection.countRequest();
    answer(in.readLong(), Response.EMPTY, reason);
  }

  private void answer(long requestId, Response response, @Nullable Throwable failure) {
    if (hasEnded()) {
      return;
    }
    ResponseHeader.Topology topology = requireNonNull(session).topology();
    ResponseHeader.Topology news = topology.equals(toldTopology) ? null : topology;
    toldTopology = topology;
    responses.send(
        new ResponseHeader(
            requestId,
            news,
            null,
            failure == null ? null : ResponseWriter.failureOf(Refusal.of(failure))),
        failure == null ? response : Response.EMPTY);
  }
}
