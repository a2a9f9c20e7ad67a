package io.rowlock.frontend.listen;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.Channel;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioChannelOption;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import jdk.net.ExtendedSocketOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class KeepAliveTest {
  @Test
  @EnabledOnOs(OS.LINUX)
  void anAcceptedSocketGivesUpOnItsPeerInTheTimeThatIsSet() throws Exception {
    EventLoopGroup loop = new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());
    CompletableFuture<Channel> accepted = new CompletableFuture<>();
    InetAddress loopback = InetAddress.getLoopbackAddress();
    try (Acceptor listener =
            Acceptor.onPort(
                loop,
                new SocketLimit(),
                new InetSocketAddress(loopback, 0),
                Duration.ofMinutes(2),
                "test",
                (channel, peer) -> accepted.complete(channel));
        Socket client = new Socket(loopback, listener.port())) {
      var socket = accepted.get().config();
      assertThat(socket.getOption(ChannelOption.SO_KEEPALIVE)).isTrue();
      assertThat(
              Stream.of(
                      ExtendedSocketOptions.TCP_KEEPIDLE,
                      ExtendedSocketOptions.TCP_KEEPINTERVAL,
                      ExtendedSocketOptions.TCP_KEEPCOUNT)
                  .map(option -> socket.getOption(NioChannelOption.of(option))))
          .containsExactly(60, 10, 6);
    } finally {
      loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).sync();
    }
  }
}
