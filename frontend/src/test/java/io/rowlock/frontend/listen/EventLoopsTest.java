package io.rowlock.frontend.listen;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import java.net.InetAddress;
import java.net.Socket;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class EventLoopsTest {
  @Test
  void aLoopLooksAtItsSocketsWhileATaskKeepsQueueingItself() throws Exception {
    EventLoops loops = new EventLoops(1, Executors.defaultThreadFactory());
    AtomicInteger turns = new AtomicInteger();
    CompletableFuture<Integer> accepted = new CompletableFuture<>();
    try (Socket client = new Socket()) {
      Channel listener =
          new ServerBootstrap()
              .group(loops)
              .channel(NioServerSocketChannel.class)
              .childHandler(new ChannelInboundHandlerAdapter())
              .handler(
                  new ChannelInboundHandlerAdapter() {
                    @Override
                    public void channelRead(ChannelHandlerContext context, Object child) {
                      accepted.complete(turns.get());
                      context.fireChannelRead(child);
                    }
                  })
              .bind(InetAddress.getLoopbackAddress(), 0)
              .sync()
              .channel();
      loops
          .submit(
              () -> {
                client.connect(listener.localAddress());
                workUntil(accepted, loops, turns);
                return true;
              })
          .get();

      // Netty looks at the clock after every 64 tasks.
      assertThat(accepted.get(30, TimeUnit.SECONDS)).isLessThan(200);
    } finally {
      loops.shutdownGracefully(0, 5, TimeUnit.SECONDS).sync();
    }
  }

  private static void workUntil(CompletableFuture<?> end, Executor loop, AtomicInteger turns) {
    long start = System.nanoTime();
    while (System.nanoTime() - start < 100_000) {
      Thread.onSpinWait();
    }
    turns.incrementAndGet();
    if (!end.isDone()) {
      loop.execute(() -> workUntil(end, loop, turns));
    }
  }
}
