package io.rowlock.xplugin;

import static io.rowlock.xplugin.Frames.statement;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.mysql.cj.xdevapi.Session;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.rowlock.frontend.OwnPorts;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

/**
 * The kernel's buffers hide from a client when the server stops reading, so this watches the
 * server's socket.
 */
class BackPressureTest extends XTest {
  private final CompletableFuture<Channel> accepted = new CompletableFuture<>();
  private final AtomicLong bytesRead = new AtomicLong();

  @Test
  void readingStopsWith256KiBBehindARunningStatement() throws Exception {
    sql("CREATE TABLE t (id INT PRIMARY KEY)");
    Session holder = transaction();
    sql(holder, "INSERT INTO t VALUES (1)");
    byte[] next = statement("SELECT 2" + " ".repeat((256 << 10) - 17));
    assertThat(next).hasSize(256 << 10);
    try (OwnPorts ports = new OwnPorts();
        RawClient client = RawClient.connect(listen(ports)).logIn("s")) {
      client.write(statement("DELETE FROM t"));
      server.awaitWaiters(1);

      assertThat(readsOnAfter(client, Arrays.copyOf(next, next.length - 1))).isTrue();
      assertThat(readsOnAfter(client, new byte[] {' '})).isFalse();

      holder.rollback();
      assertThat(client.read().outcome()).isEqualTo(Reply.OK);
      assertThat(client.read().rows).containsExactly("2");
      assertThat(client.rows("SELECT 3")).containsExactly("3");
    }
  }

  private boolean readsOnAfter(RawClient client, byte[] bytes) throws Exception {
    long expected = bytesRead.get() + bytes.length;
    client.write(bytes);
    await().pollInterval(Duration.ofMillis(2)).until(() -> bytesRead.get() == expected);
    Channel channel = accepted.get();
    return channel.eventLoop().submit(() -> channel.config().isAutoRead()).get();
  }

  private int listen(OwnPorts ports) {
    XFrontend frontend = new XFrontend(server.database(), CompletableFuture::new);
    return ports.listen(
        channel -> {
          channel.pipeline().addLast(new Meter());
          frontend.serve(channel, OwnPorts.HERE);
          accepted.complete(channel);
        });
  }

  private final class Meter extends ChannelInboundHandlerAdapter {
    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
      bytesRead.addAndGet(((ByteBuf) message).readableBytes());
      context.fireChannelRead(message);
    }
  }
}
