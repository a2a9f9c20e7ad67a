package io.rowlock.thinclient.connection;

import static java.util.Objects.requireNonNull;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslHandler;
import io.rowlock.frontend.connection.Sender;
import io.rowlock.frontend.tls.TlsDetector;
import io.rowlock.protocol.thin.Agreement;
import io.rowlock.protocol.thin.Hello;
import io.rowlock.protocol.thin.HelloReply;
import io.rowlock.protocol.thin.ProtocolVersion;
import io.rowlock.protocol.thin.ResponseHeader;
import io.rowlock.protocol.thin.ThinFrameDecoder;
import io.rowlock.protocol.thin.data.MalformedException;
import io.rowlock.protocol.thin.data.WireReader;
import io.rowlock.query.account.Peer;
import io.rowlock.query.account.Principal;
import io.rowlock.query.memory.ClientMemory;
import io.rowlock.query.memory.Parcel;
import io.rowlock.query.memory.Turn;
import io.rowlock.query.session.Connection;
import io.rowlock.thinclient.cache.Caches;
import io.rowlock.thinclient.dispatch.RequestNames;
import io.rowlock.thinclient.dispatch.Routes;
import io.rowlock.thinclient.dispatch.ThinSession;
import io.rowlock.thinclient.reply.Refusal;
import io.rowlock.thinclient.reply.Response;
import io.rowlock.thinclient.transaction.Reaper;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One client's connection. Requests start in the order in which they came, and each is answered
 * when it ends, so one that waits holds up no other.
 */
public final class ThinConnection extends ChannelInboundHandlerAdapter
    implements Connection.Control {
  /** What all connections of a frontend share. */
  public record Shared(
      Caches caches, Reaper reaper, Routes routes, Supplier<CompletableFuture<SslContext>> tls) {}

  private static final int MAX_FRAME_BYTES = 64 << 20;

  /** Nobody who has not logged in can make the server hold more. */
  private static final int MAX_HELLO_BYTES = 32 << 10;

  private static final Logger LOG = LoggerFactory.getLogger(ThinConnection.class);
  private static final long HANDSHAKE_SECONDS = 10;

  private final Shared shared;
  private final Channel channel;
  private final Peer peer;
  private final Connection connection;
  private final ResponseWriter responses;
  private final RequestWindow window;
  private final Arrivals arrivals;
  private final WaitingRoom waitingRoom;
  private final ThinFrameDecoder decoder =
      new ThinFrameDecoder(MAX_HELLO_BYTES, ClientMemory.SMALL_FRAME_BYTES);
  private final Future<?> handshakeTimer;

  /**
   * Frames that have been read and not started, a large one as its head. It holds no more than one
   * read gives.
   */
  private final Queue<byte[]> frames = new ArrayDeque<>();

  private @Nullable ThinSession client;
  private ResponseHeader.@Nullable Topology toldTopology;
  private boolean loggingIn;
  private boolean pumping;
  private boolean resting;

  private ThinConnection(Shared shared, Channel channel, Peer peer) {
    this.shared = shared;
    this.channel = channel;
    this.peer = peer;
    this.connection =
        shared
            .caches
            .database()
            .connections()
            .open(Connection.Protocol.THIN, channel.eventLoop(), this);
    this.responses = new ResponseWriter(channel, connection.id(), connection.memory());
    this.window = new RequestWindow(channel.eventLoop(), connection.memory(), this::pump);
    this.arrivals =
        new Arrivals(
            channel, connection.memory(), responses::drop, shared.caches.database().globals());
    this.waitingRoom = new WaitingRoom(connection.memory(), new Starter());
    connection.memory().onEviction(() -> Sender.abort(channel));
    this.handshakeTimer =
        channel
            .eventLoop()
            .schedule(
                () -> responses.drop("no handshake within " + HANDSHAKE_SECONDS + " seconds"),
                HANDSHAKE_SECONDS,
                TimeUnit.SECONDS);
  }

  /** Sets up an accepted channel. The future completes once it has closed and holds nothing. */
  public static CompletableFuture<Boolean> serve(Shared shared, Channel channel, Peer peer) {
    ThinConnection connection = new ThinConnection(shared, channel, peer);

    channel.pipeline().addLast(new TlsDetector(shared.tls), connection.decoder, connection);
    CompletableFuture<Boolean> released = new CompletableFuture<>();
    // In a task of its own, since a failed write may close the channel from inside a request.
    channel
        .closeFuture()
        .addListener(
            closed ->
                channel
                    .eventLoop()
                    .execute(
                        () -> {
                          connection.release();
                          released.complete(true);
                        }));
    return released;
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    byte[] frame =
        message instanceof ThinFrameDecoder.Piece piece ? arrivals.add(piece) : (byte[]) message;
    if (frame != null) {

      frames.add(frame);
      pump();
    }
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    if (channel.isWritable()) {
      channel
          .eventLoop()
          .execute(
              () -> {
                pump();
                if (client != null) {
                  client.resources().resumeAll();
                }
              });
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
    Throwable cause =
        failure instanceof DecoderException && failure.getCause() != null
            ? failure.getCause()
            : failure;
    if (cause instanceof MalformedException malformed) {
      responses.drop(malformed.getMessage());
      return;
    }
    if (cause instanceof IOException) {
      LOG.debug("Thin connection {} failed", connection.id(), cause);
    } else {
      LOG.error("Thin connection {} failed", connection.id(), cause);
    }
    var unused = channel.close();
  }

  @Override
  public void cancelStatements() {
    waitingRoom.cancel();
    if (client != null) {
      client.cancelStatements();
    }
  }

  @Override
  public void kill() {
    responses.close();
  }

  private void release() {
    handshakeTimer.cancel(false);
    frames.clear();
    arrivals.close();
    waitingRoom.close();
    if (client != null) {
      client.close();
    }
    connection.close();
  }

  /** Starts the frames that may start, and reads more only once all have. */
  private void pump() {
    if (pumping) {
      return;
    }
    pumping = true;
    try {
      while (!frames.isEmpty()
          && !loggingIn
          && !resting
          && responses.isWritable()
          && window.mayRead()
          && waitingRoom.hasRoom()) {
        byte[] frame = frames.remove();
        Parcel large = arrivals.parcelOf(frame);
        if (client == null) {
          greet(Hello.read(new WireReader(large == null ? frame : large.take())));
        } else if (!waitingRoom.takes(frame, large)) {
          start(client, frame, null);
        }
        if (!frames.isEmpty() && connection.memory().isTight()) {
          rest();
        }
      }
    } catch (MalformedException malformed) {
      responses.drop(malformed.getMessage());
    } finally {
      pumping = false;
    }
    if (channel.config().isAutoRead() != frames.isEmpty()) {
      channel.config().setAutoRead(frames.isEmpty());
    }
  }

  /**
   * While memory is short a request may be a costly one, so other connections go between two. A
   * timer, unlike a task, runs only after the sockets have been polled.
   */
  private void rest() {
    resting = true;
    var unused =
        channel
            .eventLoop()
            .schedule(
                () -> {
                  resting = false;
                  pump();
                },
                0,
                TimeUnit.MILLISECONDS);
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
    loggingIn = true;
    var unused =
        login.whenCompleteAsync(
            (principal, failure) -> {
              if (failure != null) {
                responses.send(Handshake.refuseLogin(hello, failure), version);
                responses.close();
              } else if (channel.isActive()) {
                accept(hello, principal);
              }
            },
            login.isDone() ? Runnable::run : channel.eventLoop());
  }

  /** Every feature that a hello can name is one that this server has. */
  private void accept(Hello hello, Principal principal) {
    Agreement agreement = hello.proposal();
    handshakeTimer.cancel(false);
    connection.setPrincipal(principal);
    connection.setAttributes(hello.attributes());
    decoder.setMaxFrameBytes(MAX_FRAME_BYTES);
    client = new ThinSession(shared.caches, shared.reaper, connection, agreement, responses);
    responses.setVersion(agreement.version());
    responses.send(
        new HelloReply.Accepted(agreement.features(), shared.caches.database().store().id()),
        agreement.version());
    loggingIn = false;
    pump();
  }

  /**
   * @param turn that of a large frame, which ends with the request
   */
  private void start(ThinSession sender, byte[] frame, @Nullable Turn turn) {
    WireReader in = new WireReader(frame);
    int opCode = in.readShort();
    long requestId = in.readLong();
    connection.countRequest();
    CompletableFuture<Response> outcome = handle(sender, opCode, in);
    if (turn != null) {
      var unused = outcome.whenComplete((reply, failure) -> turn.close());
    }
    if (outcome.isDone() && !outcome.isCompletedExceptionally()) {
      answer(sender, requestId, outcome.join(), null);
      return;
    }
    if (outcome.isDone()) {
      // It was never in progress, so its end must not look like progress to the admission.
      var unused =
          outcome.whenComplete((reply, failure) -> answer(sender, requestId, reply, failure));
      return;
    }
    int frameBytes = frame.length;
    int cacheId = RequestNames.cacheIdIn(frame);
    long startNanos = System.nanoTime();
    window.started(frameBytes);
    var unused =
        outcome.whenComplete(
            (reply, failure) -> {
              window.ended(frameBytes);
              sender.timed(opCode, cacheId, startNanos);
              answer(sender, requestId, reply, failure);
              pump();
            });
  }

  /** A request that cannot be read ends the connection, as it does in Ignite. */
  private CompletableFuture<Response> handle(ThinSession sender, int opCode, WireReader in) {
    try {
      window.requireRoom(opCode);
      return shared.routes.find(opCode).handle(sender, in);
    } catch (RuntimeException failure) {
      if (failure instanceof MalformedException malformed && !malformed.isOverLimit()) {
        throw malformed;
      }
      return CompletableFuture.failedFuture(failure);
    }
  }

  private void answer(
      ThinSession sender, long requestId, Response reply, @Nullable Throwable failure) {
    if (!channel.isActive()) {
      return;
    }
    ResponseHeader.Topology topology = sender.topology();
    ResponseHeader.Topology news = topology.equals(toldTopology) ? null : topology;
    toldTopology = topology;
    responses.send(
        new ResponseHeader(
            requestId,
            news,
            null,
            failure == null ? null : ResponseWriter.failureOf(Refusal.of(failure))),
        failure == null ? reply : Response.EMPTY);
  }

  private final class Starter implements WaitingRoom.Door {
    @Override
    public void start(byte[] frame, @Nullable Turn turn) {
      try {
        ThinConnection.this.start(requireNonNull(client), frame, turn);
      } catch (MalformedException malformed) {
        responses.drop(malformed.getMessage());
        throw malformed;
      }
    }

    @Override
    public void refuse(long requestId, Throwable reason) {
      answer(requireNonNull(client), requestId, Response.EMPTY, reason);
    }

    @Override
    public void readOn() {
      // Not at once: no request may start from inside the one before it.
      if (!frames.isEmpty() && !pumping) {
        channel.eventLoop().execute(ThinConnection.this::pump);
      }
    }
  }
}
