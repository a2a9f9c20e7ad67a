package io.rowlock.frontend.connection;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.EventLoop;
import io.rowlock.engine.memory.MemoryUse;
import io.rowlock.protocol.frame.Frame;
import io.rowlock.query.exec.ExecutionError;
import io.rowlock.query.session.Connection;
import io.rowlock.query.session.Connections;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Drives one connection of any protocol: starts its frames in order, stops reading while they pile
 * up, keeps its deadlines and closes it. All of it runs on the channel's event loop.
 *
 * <p>It goes on reading while a statement waits, so a client that goes away frees its locks at
 * once.
 */
public abstract class ClientConnection extends ChannelInboundHandlerAdapter
    implements Connection.Control {
  /** With so much waiting behind a frame that cannot start, reading stops. */
  public static final int MAX_QUEUED_BYTES = 256 * 1024;

  /**
   * The same while memory is scarce. With so much it also looks at what has come before it reads
   * more.
   */
  private static final int MIN_QUEUED_BYTES = 16 * 1024;

  /** Then the loop serves its other connections. */
  private static final int FRAMES_AT_A_TIME = 64;

  private static final Duration PROBE_INTERVAL = Duration.ofMillis(200);

  /** How long a client has to take the last bytes before its connection is closed. */
  private static final Duration CLOSING_TIME = Duration.ofSeconds(1);

  private static final Logger LOG = LoggerFactory.getLogger(ClientConnection.class);

  protected final Channel channel;
  protected final Connection connection;
  protected final InputBuffer input;
  protected final OutputBuffer output;

  private final Connections registry;
  private final Deadline loginDeadline;
  private final Deadline readDeadline;
  private final Deadline writeDeadline;
  private final CompletableFuture<Boolean> released = new CompletableFuture<>();
  private boolean serving;
  private boolean yielding;
  private boolean paused;
  private boolean ended;

  /** To be made on the channel's event loop. */
  protected ClientConnection(Channel channel, Connections registry, WireFormat format) {
    this.channel = channel;
    this.registry = registry;
    EventLoop loop = channel.eventLoop();
    connection = registry.open(format.protocol(), loop, this);
    input = new InputBuffer(connection, format, loop, this::serve);
    output = new OutputBuffer(channel, format.window(), connection.memory(), this::watchWriting);
    loginDeadline = new Deadline(loop);
    readDeadline = new Deadline(loop);
    writeDeadline = new Deadline(loop);
  }

  /** Whether the next request may start. Once that is so again, it calls {@link #serve}. */
  protected abstract boolean isReady();

  protected abstract long maxFrameBytes();

  /** Zero for no limit on reading or on idling. */
  protected abstract Duration timeout(Timeout kind);

  protected abstract void start(Frame frame);

  /** Answers a {@link RefusedFrame}, or the failure of a header that is malformed or too large. */
  protected abstract void refuse(RuntimeException failure);

  /** Rolls back, and frees all that the client holds. It is called once. */
  protected abstract void release();

  /** For a client that has been silent for too long. */
  protected void timedOut(Timeout kind) {
    String what = kind == Timeout.LOGIN ? "no handshake within " : "it sent nothing for ";
    close(what + timeout(kind).toSeconds() + " seconds");
  }

  /**
   * Writes something that the client passes over, if the protocol has that. A socket that is not
   * being read shows that its peer has gone only when it is written to.
   */
  protected void probe() {}

  /** Called when the client has caught up with its reading. */
  protected void resumeWriting() {}

  /** Closes the connection because the server stops. */
  public void shutDown() {
    closeAfter(Unpooled.EMPTY_BUFFER);
  }

  /** Completes once the channel has closed and the client holds nothing. */
  public final CompletableFuture<Boolean> released() {
    return released;
  }

  @Override
  public void handlerAdded(ChannelHandlerContext context) {
    // The channel may not take writes until its registration is complete.
    serveLater();
    // In a task of its own, since a failed write may close the channel from inside a request.
    channel.closeFuture().addListener(closed -> channel.eventLoop().execute(this::closed));
  }

  @Override
  public final void channelRead(ChannelHandlerContext context, Object message) {
    ByteBuf arrived = (ByteBuf) message;
    try {
      if (!ended) {
        input.add(arrived);
        if (input.queuedBytes() >= MIN_QUEUED_BYTES) {
          serve();
        }
      }
    } finally {
      arrived.release();
    }
  }

  @Override
  public final void channelReadComplete(ChannelHandlerContext context) {
    serve();
  }

  @Override
  public final void channelWritabilityChanged(ChannelHandlerContext context) {
    // Not at once: this can be called from within a flush.
    channel
        .eventLoop()
        .execute(
            () -> {
              output.wake();
              serve();
              if (output.hasRoom()) {
                resumeWriting();
              }
            });
  }

  @Override
  public final void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    // A broken socket and a failed handshake are the client's affair.
    if (cause instanceof IOException || cause.getCause() instanceof IOException) {
      LOG.debug("{} connection {} broke", connection.protocol(), connection.id(), cause);
    } else {
      LOG.error("{} connection {} failed", connection.protocol(), connection.id(), cause);
    }
    Channels.close(channel);
  }

  /** Fails a request that is waiting for memory. A protocol adds its running statements. */
  @Override
  public void cancelStatements() {
    connection.memory().cancelWaits(ExecutionError.INTERRUPTED.error());
  }

  /** Ends the connection, and logs why. Not from inside a request. */
  public final void close(String reason) {
    if (!ended) {
      LOG.info(
          "Closing {} connection {} from {}: {}",
          connection.protocol(),
          connection.id(),
          channel.remoteAddress(),
          reason);
      closeAfter(Unpooled.EMPTY_BUFFER);
    }
  }

  /**
   * Ends the session now, and closes the channel once what was written and these bytes are sent.
   */
  protected final void closeAfter(ByteBuf last) {
    end();
    writeDeadline.set(CLOSING_TIME, () -> Channels.close(channel));
    channel.writeAndFlush(last).addListener(ChannelFutureListener.CLOSE);
  }

  protected final boolean hasEnded() {
    return ended;
  }

  /** Frees all that the client holds. Nothing more is read or answered, but the channel is open. */
  protected final void end() {
    if (!ended) {
      ended = true;
      loginDeadline.close();
      readDeadline.close();
      input.close();
      try (connection) {
        try {
          output.close();
        } finally {
          release();
        }
      }
    }
  }

  /** Starts what can start now. */
  protected final void serve() {
    if (serving || ended) {
      return;
    }
    serving = true;
    try {
      for (int count = 1; output.hasRoom() && !yielding && isReady() && startNext(); count++) {
        if (count == FRAMES_AT_A_TIME) {
          serveLater();
        }
      }
    } catch (RuntimeException | Error failure) {
      // A request's own failures have been answered, so nobody knows what the client has been sent.
      channel.pipeline().fireExceptionCaught(failure);
    } finally {
      serving = false;
    }
    if (!ended) {
      output.flushSoon();
      watchReading();
    }
  }

  private boolean startNext() {
    Frame frame;
    try {
      frame = input.next(maxFrameBytes());
    } catch (RuntimeException failure) {
      refuse(failure);
      return true;
    }
    if (frame != null) {
      start(frame);
    }
    return frame != null;
  }

  private void serveLater() {
    yielding = true;
    channel
        .eventLoop()
        .execute(
            () -> {
              yielding = false;
              serve();
            });
  }

  /** Decides whether to read on, and what to wait for and how long. */
  private void watchReading() {
    input.countBacklog();
    boolean loggedIn = connection.principal() != null;
    boolean blocked = yielding || !channel.isWritable() || !isReady();
    boolean pause = input.isWaitingForMemory() || ((blocked || !loggedIn) && isQueueFull());
    if (pause != paused) {
      paused = pause;
      channel.config().setAutoRead(!pause);
    }
    if (loggedIn) {
      loginDeadline.clear();
    } else if (!loginDeadline.isSet()) {
      loginDeadline.set(timeout(Timeout.LOGIN), () -> timedOut(Timeout.LOGIN));
    }
    if (pause && channel.isWritable()) {
      readDeadline.set(PROBE_INTERVAL, this::probeAndServe);
    } else if (blocked || !loggedIn) {
      readDeadline.clear();
    } else {
      awaitBytes(input.isWithinFrame() ? Timeout.READ : Timeout.IDLE);
    }
  }

  private boolean isQueueFull() {
    int queued = input.queuedBytes();
    return queued >= MAX_QUEUED_BYTES
        || (queued >= MIN_QUEUED_BYTES && connection.memory().isScarce(MemoryUse.BACKLOG));
  }

  private void awaitBytes(Timeout kind) {
    Duration allowed = timeout(kind);
    if (allowed.isZero()) {
      readDeadline.clear();
    } else {
      readDeadline.set(allowed, () -> timedOut(kind));
    }
  }

  private void probeAndServe() {
    if (connection.principal() != null) {
      probe();
    }
    serve();
  }

  private void watchWriting() {
    if (ended) {
      return;
    }
    if (output.hasBacklog()) {
      writeDeadline.set(timeout(Timeout.WRITE), this::writeTimedOut);
    } else {
      writeDeadline.clear();
    }
  }

  private void writeTimedOut() {
    registry.countWriteTimeout();
    close("it read nothing for " + timeout(Timeout.WRITE).toSeconds() + " seconds");
    Channels.close(channel);
  }

  private void closed() {
    try {
      end();
    } finally {
      writeDeadline.close();
      released.complete(true);
    }
  }
}
