package io.rowlock.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.mysql.cj.xdevapi.SessionFactory;
import io.netty.channel.EventLoop;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class BreakdownTest {
  @Test
  void closingIsNoBreakdown() {
    TestServer server = TestServer.start();
    server.close();
    assertThat(server.awaitBreakdown()).isEmpty();
  }

  @Test
  void theEndOfAnEventLoopIsOne() {
    try (TestServer server = TestServer.start()) {
      var unused = new SessionFactory().getSession(server.xUrl() + "?sslMode=DISABLED");
      ((EventLoop) server.database().connections().all().get(0).home())
          .shutdownGracefully(0, 1, TimeUnit.SECONDS)
          .syncUninterruptibly();
      assertThat(server.awaitBreakdown()).hasValue("an event loop has failed");
    }
  }
}
