package io.rowlock.thinclient.connection;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.rowlock.frontend.connection.OutputBuffer;
import io.rowlock.protocol.thin.HelloReply;
import io.rowlock.protocol.thin.Op;
import io.rowlock.protocol.thin.ProtocolVersion;
import io.rowlock.protocol.thin.ResponseHeader;
import io.rowlock.protocol.thin.data.WireWriter;
import io.rowlock.thinclient.dispatch.ResponseChannel;
import io.rowlock.thinclient.reply.Refusal;
import io.rowlock.thinclient.reply.Response;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.function.Consumer;

/** Encodes a connection's responses and notifications. */
final class ResponseWriter implements ResponseChannel {
  /** All the room that is kept between messages. */
  private static final int KEPT_BYTES = 8 << 10;

  private final Channel channel;
  private final OutputBuffer output;
  private final Consumer<String> close;
  private WireWriter message = new WireWriter();
  private ProtocolVersion version = ProtocolVersion.NEWEST;

  /**
   * @param close ends the connection, for a reason
   */
  ResponseWriter(Channel channel, OutputBuffer output, Consumer<String> close) {
    this.channel = channel;
    this.output = output;
    this.close = close;
  }

  void setVersion(ProtocolVersion agreed) {
    version = agreed;
  }

  void send(ResponseHeader header, Response body) {
    begin();
    try {
      header.write(message, version);
      body.writeTo(message);
    } catch (RuntimeException | Error failure) {
      begin();
      new ResponseHeader(
              header.id(), header.topology(), header.notification(), failureOf(Refusal.of(failure)))
          .write(message, version);
      end(0);
      return;
    }
    List<byte[]> tail = body.tail();
    if (tail.isEmpty()) {
      end(0);
    } else {
      ByteBuf rest = Unpooled.wrappedBuffer(tail.toArray(byte[][]::new));
      end(rest.readableBytes());
      output.send(rest);
    }
  }

  void send(HelloReply reply, ProtocolVersion proposed) {
    begin();
    reply.write(message, proposed);
    end(0);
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
    return output.hasRoom();
  }

  @Override
  public InetSocketAddress localAddress() {
    return (InetSocketAddress) channel.localAddress();
  }

  @Override
  public void drop(String reason) {
    close.accept(reason);
  }

  /** Leaves room for the length. */
  private void begin() {
    message.truncate(0);
    message.writeInt(0);
  }

  /**
   * @param tailBytes how many more the caller sends after it
   */
  private void end(int tailBytes) {
    int size = message.size();
    message.setInt(0, size - Integer.BYTES + tailBytes);
    if (size > KEPT_BYTES) {
      output.send(Unpooled.wrappedBuffer(message.array(), 0, size));
    } else {
      output.frames().writeBytes(message.array(), 0, size);
      output.flushSoon();
    }
    if (message.array().length > 2 * KEPT_BYTES || size > KEPT_BYTES) {
      message = new WireWriter();
    }
  }
}
