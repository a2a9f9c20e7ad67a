package io.rowlock.server.fuzz;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.embedded.EmbeddedChannel;
import io.rowlock.classic.command.Bindings;
import io.rowlock.classic.packet.ZlibCodec;
import io.rowlock.frontend.connection.Channels;
import io.rowlock.protocol.classic.LoginRequest;
import io.rowlock.protocol.classic.MalformedPacket;
import io.rowlock.protocol.classic.PacketFraming;
import io.rowlock.protocol.classic.PayloadReader;
import io.rowlock.protocol.frame.Frame;
import io.rowlock.protocol.frame.FrameReader;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.value.CharacterSet;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;

/** Packets of the classic protocol, after a byte that chooses zlib and the size of the reads. */
final class ClassicPackets implements Target {
  private static final int PARAMETERS = 3;

  @Override
  public List<byte[]> seeds() {
    return Stream.of(
            "7e 2f000001 0da23a00 00000000 ff"
                + "00".repeat(23)
                + "7200 0161 7300 7000 06 0161 03626364",
            "7e 26000000 00 01 0c00 0b00 f600 0b e807021d173b3b01000000 0c 0122000000163b3b01000000 04 312e3530",
            "7e 1b000000 00 01 0500 fd00 0880 000000000000f03f 02c3a9 ffffffffffffffff",
            "7f 0d000000 050000 789c63646060e0030000180010",
            "7f 05000000 000000 010000000e")
        .map(hex -> HexFormat.of().parseHex(hex.replace(" ", "")))
        .toList();
  }

  @Override
  public void read(byte[] input) {
    if (input.length == 0) {
      return;
    }
    int readBytes = 1 + (input[0] & 0xFF) / 2;
    FrameReader reader = new FrameReader(PacketFraming.INSTANCE);
    EmbeddedChannel channel = new EmbeddedChannel();
    if ((input[0] & 1) != 0) {
      channel.pipeline().addLast(new ZlibCodec(channel));
    }
    channel
        .pipeline()
        .addLast(
            new SimpleChannelInboundHandler<ByteBuf>() {
              @Override
              protected void channelRead0(ChannelHandlerContext context, ByteBuf plain) {
                reader.add(plain);
              }

              @Override
              public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
                if (!(cause instanceof IOException)) {
                  context.fireExceptionCaught(cause);
                }
                Channels.close(channel);
              }
            });
    for (int at = 1; at < input.length && channel.isOpen(); at += readBytes) {
      channel.writeInbound(
          Unpooled.wrappedBuffer(input, at, Math.min(readBytes, input.length - at)));
      for (Frame packet; (packet = reader.next(PacketFraming.FULL_BYTES)) != null; ) {
        decode(packet.payload());
      }
    }
    channel.finishAndReleaseAll();
  }

  private static void decode(byte[] message) {
    List<Runnable> readers =
        List.of(
            () -> LoginRequest.ofHandshake(message).changedBy(new PayloadReader(message)),
            () ->
                new Bindings(PARAMETERS, null)
                    .read(new PayloadReader(message), CharacterSet.UTF8MB4)
                    .forEach(argument -> argument.value().text()));
    for (Runnable reader : readers) {
      try {
        reader.run();
      } catch (MalformedPacket | QueryException refusal) {
        // The client is told.
      }
    }
  }
}
