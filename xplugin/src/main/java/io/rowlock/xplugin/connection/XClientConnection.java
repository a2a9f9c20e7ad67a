package io.rowlock.xplugin.connection;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.ssl.SslContext;
import io.rowlock.frontend.connection.Deadline;
import io.rowlock.frontend.connection.Sender;
import io.rowlock.protocol.x.Frame;
import io.rowlock.protocol.x.Notices;
import io.rowlock.query.account.Peer;
import io.rowlock.query.session.Connection;
import io.rowlock.query.session.Database;
import io.rowlock.query.variable.Variable;
import io.rowlock.xplugin.error.XError;
import io.rowlock.xplugin.statement.SharedState;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Drives one connection: answers its frames one at a time and in order, flushes when there is
 * nothing more to do, and closes it. All of it runs on the channel's event loop.
 *
 * <p>It goes on reading while a statement waits, so a client that goes away frees its locks at
 * once.
 */
public final class XClientConnection extends ChannelInboundHandlerAdapter
    implements Connection.Control {
  /** With so much waiting behind the frame that is being answered, reading stops. */
  public static final int MAX_QUEUED_BYTES = 256 * 1024;

  /**
   * The same while memory is short. With so much it also looks at what has come before it reads
   * more.
   */
  private static final int MIN_QUEUED_BYTES = 16 * 1024;

  /** Then the loop's other connections get a turn. */
  private static final int FRAMES_PER_TURN = 64;

  private static final Duration PROBE_INTERVAL = Duration.ofMillis(200);

  /** How long a client has to take the last words before its connection is closed. */
  private static final Duration FAREWELL_TIME = Duration.ofSeconds(1);

  /**
   * A killed session ends at once, but its client is told a moment later. As with MySQL, a program
   * that kills one of its own connections then has the reply to its KILL first.
   */
  private static final Duration KILL_NOTICE_DELAY = Duration.ofMillis(20);

  private static final Logger LOG = LoggerFactory.getLogger(XClientConnection.class);

  private final Channel channel;
  private final Connection connection;
  private final Transport transport;
  private final MessageDispatcher dispatcher;
  private final Deadline alarm;
  private final Admission admission;

  /** A reply is under way, or the next turn has been scheduled. */
  private boolean busy;

  private boolean serving;
  private boolean ended;
  private long stalledNanos;

  /** To be made on the channel's event loop. */
  public XClientConnection(
      Channel channel, Peer peer, SharedState shared, Supplier<CompletableFuture<SslContext>> tls) {
    this.channel = channel;
    Database database = shared.database();
    connection = database.connections().open(Connection.Protocol.X, channel.eventLoop(), this);
    transport =
        new Transport(
            channel,
            peer,
            database.transactions().workers(),
            connection.status(),
            connection.memory());
    admission = new Admission(connection.memory(), transport.offload);
    dispatcher = new MessageDispatcher(shared, tls, connection, transport);
    alarm = new Deadline(channel.eventLoop());
    connection.memory().onEviction(() -> Sender.abort(channel));
  }

  @Override
  public void handlerAdded(ChannelHandlerContext context) {
    Notices.hello(transport.output.frames());
    // The channel may not take writes until its registration is complete.
    takeTurnLater();
    channel
        .closeFuture()
        .addListener(
            closed -> {
              end();
              alarm.close();
            });
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    ByteBuf arrived = (ByteBuf) message;
    try {
      if (!ended) {
        transport.inbox.add(arrived);
        if (transport.inbox.size() >= MIN_QUEUED_BYTES) {
          serve();
        }
      }
    } finally {
      arrived.release();
    }
  }

  @Override
  public void channelReadComplete(ChannelHandlerContext context) {
    serve();
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    stalledNanos = System.nanoTime();
    // Not at once: this can be called from within a flush.
    channel
        .eventLoop()
        .execute(
            () -> {
              transport.output.wake();
              serve();
            });
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    // A broken socket and a failed handshake are the client's affair.
    if (cause instanceof IOException || cause.getCause() instanceof IOException) {
      LOG.debug("X connection {} broke", connection.id(), cause);
    } else {
      LOG.error("X connection {} failed", connection.id(), cause);
    }
    drop();
  }

  @Override
  public void cancelStatements() {
    admission.cancel();
    dispatcher.cancel();
    serve();
  }

  @Override
  public void kill() {
    if (!ended) {
      end();
      alarm.set(System.nanoTime() + KILL_NOTICE_DELAY.toNanos(), () -> sayFarewell(XError.KILLED));
    }
  }

  /** Tells the client why, rolls back and closes the connection. */
  public void dismiss(XError reason) {
    if (!ended) {
      end();
      sayFarewell(reason);
    }
  }

  /** Answers what can be answered now. */
  private void serve() {
    if (serving || ended) {
      return;
    }
    serving = true;
    try {
      int answered = 0;
      while (!busy
          && !ended
          && !dispatcher.isOver()
          && transport.output.hasRoom()
          && answerNext()) {
        if (++answered == FRAMES_PER_TURN && !busy) {
          takeTurnLater();
        }
      }
    } finally {
      serving = false;
    }
    if (dispatcher.isOver() && !ended) {
      end();
      closeAfter(Unpooled.EMPTY_BUFFER);
    } else {
      transport.output.flushSoon();
      watch();
    }
  }

  private boolean answerNext() {
    try {
      Frame frame = transport.inbox.next(dispatcher.maxFrameBytes());
      if (frame == null) {
        return answerLarge();
      }
      busy = true;
      connection.requestStarted();
      var unused = dispatcher.answer(frame).whenComplete((done, failure) -> answered(failure));
    } catch (RuntimeException | OutOfMemoryError failure) {
      if (!busy && failure instanceof OutOfMemoryError) {
        drop(); // The frame is still in the inbox, and would fail again.
      }
      answered(failure);
    }
    return true;
  }

  private boolean answerLarge() {
    Inbox.Large large = transport.inbox.nextLarge();
    if (large == null) {
      return false;
    }
    busy = true;
    connection.requestStarted();
    var unused =
        admission
            .admit(large, dispatcher.maxFrameBytes())
            .thenCompose(dispatcher::answer)
            .whenComplete((done, failure) -> answered(failure));
    return true;
  }

  private void answered(@Nullable Throwable failure) {
    busy = false;
    connection.requestEnded();
    admission.end();
    if (failure != null && !ended) {
      dispatcher.refuse(failure);
    }
    serve();
  }

  private void takeTurnLater() {
    busy = true;
    channel.eventLoop().execute(() -> answered(null));
  }

  /** Decides whether to read on, and what to wait for and how long. */
  private void watch() {
    if (ended) {
      return;
    }
    boolean writable = channel.isWritable();
    if (!writable) {
      admission.makeWay();
    }
    transport.inbox.countBacklog();
    long queued = transport.inbox.size();
    boolean backedUp =
        (busy || !writable)
            && queued >= MIN_QUEUED_BYTES
            && (queued >= MAX_QUEUED_BYTES || connection.memory().isTight());
    channel.config().setAutoRead(!backedUp);
    if (!dispatcher.isLoggedIn()) {
      alarm.set(dispatcher.loggedOutNanos() + nanos(Variable.MYSQLX_CONNECT_TIMEOUT), this::drop);
    } else if (!writable) {
      alarm.set(stalledNanos + nanos(Variable.MYSQLX_WRITE_TIMEOUT), this::drop);
    } else if (backedUp) {
      alarm.set(System.nanoTime() + PROBE_INTERVAL.toNanos(), this::probe);
    } else if (busy) {
      alarm.disarm();
    } else {
      alarm.set(
          System.nanoTime()
              + nanos(
                  transport.inbox.isWithinFrame()
                      ? Variable.MYSQLX_READ_TIMEOUT
                      : Variable.MYSQLX_WAIT_TIMEOUT),
          () -> dismiss(XError.READ_TIMEOUT));
    }
  }

  /** A socket that is not being read shows that its peer has gone only when it is written to. */
  private void probe() {
    Notices.hello(transport.output.frames());
    serve();
  }

  private long nanos(Variable seconds) {
    return TimeUnit.SECONDS.toNanos(dispatcher.settings().number(seconds));
  }

  private void sayFarewell(XError reason) {
    ByteBuf notice = channel.alloc().ioBuffer();
    Notices.farewell(notice, reason.number(), reason.error().getMessage());
    closeAfter(notice);
  }

  /** Closes the connection once all that has been written is sent. */
  private void closeAfter(ByteBuf last) {
    alarm.set(System.nanoTime() + FAREWELL_TIME.toNanos(), this::drop);
    channel.writeAndFlush(last).addListener(ChannelFutureListener.CLOSE);
  }

  private void drop() {
    end();
    var unused = channel.close();
  }

  private void end() {
    if (!ended) {
      ended = true;
      connection.close();
      transport.close();
      admission.cancel();
      dispatcher.logOut();
    }
  }
}
