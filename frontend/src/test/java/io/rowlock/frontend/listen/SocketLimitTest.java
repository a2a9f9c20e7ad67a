package io.rowlock.frontend.listen;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class SocketLimitTest {
  private final EventLoopGroup loop = new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());
  private final List<Socket> clients = new ArrayList<>();

  @AfterEach
  void stop() throws Exception {
    for (Socket client : clients) {
      client.close();
    }
    loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).sync();
  }

  /** Of 160 files, 128 and a sixteenth are kept back. */
  @Test
  void allPortsTogetherTakeWhatTheLimitOnOpenFilesLeaves() throws IOException {
    SocketLimit limit = new SocketLimit(() -> 160);
    try (Acceptor one = greeter(limit);
        Acceptor other = greeter(limit)) {
      for (int i = 0; i < 22; i++) {
        assertThat(isGreeted(i % 2 == 0 ? one : other)).isTrue();
      }
      assertThat(List.of(isGreeted(one), isGreeted(other))).containsOnly(false);
      clients.get(0).close();
      Awaitility.await().pollInSameThread().until(() -> isGreeted(other));
      assertThat(isGreeted(one)).isFalse();
    }
  }

  private Acceptor greeter(SocketLimit limit) {
    return Acceptor.onPort(
        loop,
        limit,
        new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
        Duration.ZERO,
        "test",
        (channel, peer) ->
            channel
                .eventLoop()
                .execute(
                    () ->
                        channel
                            .writeAndFlush(Unpooled.wrappedBuffer(new byte[] {1}))
                            .addListener(ChannelFutureListener.CLOSE_ON_FAILURE)));
  }

  private boolean isGreeted(Acceptor acceptor) throws IOException {
    Socket client = new Socket(InetAddress.getLoopbackAddress(), acceptor.port());
    clients.add(client);
    return client.getInputStream().read() == 1;
  }
}
