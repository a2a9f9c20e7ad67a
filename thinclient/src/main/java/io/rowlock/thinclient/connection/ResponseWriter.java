package io.rowlock.thinclient.connection;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.WriteBufferWaterMark;
import io.rowlock.frontend.connection.Sender;
import io.rowlock.protocol.thin.HelloReply;
import io.rowlock.protocol.thin.Op;
import io.rowlock.protocol.thin.ProtocolVersion;
import io.rowlock.protocol.thin.ResponseHeader;
import io.rowlock.protocol.thin.data.WireWriter;
import io.rowlock.query.memory.ClientAccount;
import io.rowlock.thinclient.dispatch.ResponseChannel;
import io.rowlock.thinclient.reply.Allowance;
import io.rowlock.thinclient.reply.Refusal;
import io.rowlock.thinclient.reply.Response;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gathers the messages of one turn of the event loop, and sends them with one write. */
final class ResponseWriter implements ResponseChannel {
  private static final Logger LOG = LoggerFactory.getLogger(ResponseWriter.class);

  /** So much is sent without waiting for the turn's end. */
  private static final int BATCH_BYTES = 32 << 10;

  /** All the room that is kept between batches. */
  private static final int KEPT_BYTES = 8 << 10;

  /** With so much unsent, requests and events wait for the client to read. */
  private static final WriteBufferWaterMark WINDOW = new WriteBufferWaterMark(2 << 20, 4 << 20);

  /** The same while memory is short. */
  private static final WriteBufferWaterMark NARROW_WINDOW = WriteBufferWaterMark.DEFAULT;

  /** While memory is short, how often it looks whether a large response has been read. */
  private static final long LOOK_MILLIS = 10;

  /** It gives up once nothing has been read for so many looks, and after so many in all. */
  private static final int MAX_IDLE_LOOKS = 20;

  private static final int MAX_LOOKS = 200;

  private final Channel channel;
  private final ClientAccount memory;
  private final long connectionId;
  private final Sender sender;
  private final Runnable flushTask = this::flush;
  private WireWriter batch = new WireWriter();
  private ProtocolVersion version = ProtocolVersion.NEWEST;
  private boolean flushComing;

  /** A TLS channel stays open a while after it is told to close. */
  private boolean closing;

  ResponseWriter(Channel channel, long connectionId, ClientAccount memory) {
    channel.config().setWriteBufferWaterMark(WINDOW);
    this.sender =
        new Sender(
            channel,
            bytes -> {
              channel.config().setWriteBufferWaterMark(memory.isTight() ? NARROW_WINDOW : WINDOW);
              return memory.hold(bytes);
            },
            memory::release);
    this.channel = channel;
    this.memory = memory;
    this.connectionId = connectionId;
  }

  void setVersion(ProtocolVersion agreed) {
    version = agreed;
  }

  void send(ResponseHeader header, Response body) {
    int length = batch.beginLength();
    try {
      header.write(batch, version);
      body.writeTo(batch);
    } catch (RuntimeException | OutOfMemoryError failure) {
      batch.truncate(length + Integer.BYTES);
      new ResponseHeader(
              header.id(), header.topology(), header.notification(), failureOf(Refusal.of(failure)))
          .write(batch, version);
      endMessage(length);
      return;
    }
    List<byte[]> tail = body.tail();
    if (tail.isEmpty()) {
      endMessage(length);
      return;
    }
    ByteBuf rest = Unpooled.wrappedBuffer(tail.toArray(byte[][]::new));
    batch.setInt(length, batch.size() - length - Integer.BYTES + rest.readableBytes());
    flush();
    sender.send(rest);
  }

  void send(HelloReply reply, ProtocolVersion proposed) {
    int length = batch.beginLength();
    reply.write(batch, proposed);
    endMessage(length);
  }

  private void flush() {
    flushComing = false;
    int size = batch.size();
    if (size == 0) {
      return;
    }
    ByteBuf bytes;
    if (size > KEPT_BYTES) {
      bytes = Unpooled.wrappedBuffer(batch.array(), 0, size);
      batch = new WireWriter();
    } else {
      bytes = channel.alloc().ioBuffer(size).writeBytes(batch.array(), 0, size);
      batch.truncate(0);
    }
    sender.send(bytes);
  }

  /** Sends what it can of what there is, and closes the channel. */
  void close() {
    closing = true;
    flush();
    var unused = channel.close();
  }

  static ResponseHeader.Failure failureOf(Refusal refusal) {
    return new ResponseHeader.Failure(refusal.status(), refusal.getMessage());
  }

  @Override
  public void push(long resourceId, Op op, Response body) {
    send(new ResponseHeader(resourceId, null, op, null), body);
  }

  @Override
  public void pushFailure(long resourceId, Op op, Refusal failure) {
    send(new ResponseHeader(resourceId, null, op, failureOf(failure)), Response.EMPTY);
  }

  @Override
  public boolean isWritable() {
    return !closing && channel.isWritable();
  }

  @Override
  public void closeOnceSent(Allowance allowance) {
    if (allowance.holdsMemory()) {
      channel.eventLoop().execute(() -> closeOnceRead(allowance, 0, 0, 0));
    }
  }

  @Override
  public InetSocketAddress localAddress() {
    return (InetSocketAddress) channel.localAddress();
  }

  @Override
  public void drop(String reason) {
    if (!closing && channel.isActive()) {
      LOG.info(
          "Closing thin connection {} from {}: {}", connectionId, channel.remoteAddress(), reason);
      close();
    }
  }

  /**
   * Responses are built faster than they are read. If the next one started at once, the backlogs
   * would grow until connections were closed that do read.
   */
  private void closeOnceRead(Allowance allowance, long unsentBefore, int idleLooks, int looks) {
    if (!channel.isActive()
        || channel.isWritable()
        || !memory.isTight()
        || idleLooks == MAX_IDLE_LOOKS
        || looks == MAX_LOOKS) {
      allowance.close();
      return;
    }
    long unsent = channel.bytesBeforeWritable();
    int idle = unsent < unsentBefore ? 0 : idleLooks + 1;
    var unused =
        channel
            .eventLoop()
            .schedule(
                () -> closeOnceRead(allowance, unsent, idle, looks + 1),
                LOOK_MILLIS,
                TimeUnit.MILLISECONDS);
  }

  private void endMessage(int length) {
    batch.endLength(length);
    if (batch.size() > BATCH_BYTES) {
      boolean coming = flushComing;
      flush();
      flushComing = coming;
    } else if (!flushComing) {
      flushComing = true;
      channel.eventLoop().execute(flushTask);
    }
  }
}
