package io.rowlock.xplugin.connection;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.handler.ssl.SslContext;
import io.rowlock.frontend.connection.Deadline;
import io.rowlock.frontend.connection.SerialConnection;
import io.rowlock.frontend.connection.Timeout;
import io.rowlock.frontend.connection.WireFormat;
import io.rowlock.protocol.frame.Frame;
import io.rowlock.protocol.x.Notices;
import io.rowlock.protocol.x.XFraming;
import io.rowlock.query.account.Peer;
import io.rowlock.query.session.Connection;
import io.rowlock.xplugin.error.XError;
import io.rowlock.xplugin.statement.SharedState;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** One connection of the X Protocol: its time-outs, and how it tells its client of its end. */
public final class XClientConnection extends SerialConnection {
  /**
   * A long string is on the heap at least so many times: in the frame, the message and the value.
   */
  static final int COPIES = 3;

  private static final WireFormat FORMAT =
      new WireFormat(
          Connection.Protocol.X, XFraming.INSTANCE, COPIES, WriteBufferWaterMark.DEFAULT);

  /**
   * A killed session ends at once, but its client is told a moment later. As with MySQL, a program
   * that kills one of its own connections then has the reply to its KILL first.
   */
  private static final Duration KILL_NOTICE_DELAY = Duration.ofMillis(20);

  private final Transport transport;
  private final MessageDispatcher dispatcher;

  /** To be made on the channel's event loop. */
  public XClientConnection(
      Channel channel, Peer peer, SharedState shared, Supplier<CompletableFuture<SslContext>> tls) {
    super(channel, shared.database().connections(), FORMAT);
    transport =
        new Transport(
            channel, peer, shared.database().transactions().workers(), connection, input, output);
    dispatcher = new MessageDispatcher(shared, tls, connection, transport);
    Notices.hello(output.frames());
  }

  @Override
  public void cancelStatements() {
    super.cancelStatements();
    dispatcher.cancel();
    serve();
  }

  @Override
  public void kill() {
    if (!hasEnded()) {
      end();
      new Deadline(channel.eventLoop())
          .set(KILL_NOTICE_DELAY, () -> closeWithNotice(XError.KILLED));
    }
  }

  @Override
  public void shutDown() {
    if (!hasEnded()) {
      closeWithNotice(XError.SHUTDOWN);
    }
  }

  @Override
  protected CompletableFuture<Void> answer(Frame frame) {
    return dispatcher.answer(frame);
  }

  @Override
  protected void writeFailure(Throwable failure) {
    dispatcher.refuse(failure);
  }

  @Override
  protected boolean isOver() {
    return dispatcher.isOver();
  }

  @Override
  protected long maxFrameBytes() {
    return dispatcher.maxFrameBytes();
  }

  @Override
  protected Duration timeout(Timeout kind) {
    return dispatcher.settings().seconds(kind.variable());
  }

  @Override
  protected void timedOut(Timeout kind) {
    if (kind == Timeout.LOGIN) {
      closeAfter(Unpooled.EMPTY_BUFFER);
    } else {
      closeWithNotice(XError.READ_TIMEOUT);
    }
  }

  @Override
  protected void probe() {
    Notices.hello(output.frames());
  }

  @Override
  protected void release() {
    transport.close();
    dispatcher.logOut();
  }

  private void closeWithNotice(XError reason) {
    ByteBuf notice = channel.alloc().ioBuffer();
    Notices.farewell(notice, reason.number(), reason.error().getMessage());
    closeAfter(notice);
  }
}
