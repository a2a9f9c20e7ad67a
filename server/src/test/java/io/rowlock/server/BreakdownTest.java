package io.rowlock.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.mysql.cj.xdevapi.Session;
import com.mysql.cj.xdevapi.SessionFactory;
import io.netty.channel.EventLoop;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class BreakdownTest {
  @Test
  void closingIsNoBreakdown() {
    TestServer server = TestServer.start();
    server.close();
    assertThat(server.awaitBreakdown()).isEmpty();
  }

  @Test
  void aStoreThatCannotGoOnIsOne(@TempDir Path elsewhere) throws IOException {
    try (TestServer server = TestServer.start()) {
      Session session = new SessionFactory().getSession(server.xUrl() + "?sslMode=DISABLED");
      session.sql("CREATE SCHEMA s").execute();
      session.sql("CREATE TABLE s.t (v LONGTEXT)").execute();
      Path data = Path.of(session.sql("SELECT @@datadir").execute().fetchOne().getString(0));
      Path moved = Files.move(data, elsewhere.resolve("data"));

      // The first fills the log file, and the next one cannot be made.
      session.sql("INSERT INTO s.t VALUES (REPEAT('x', 300000))").execute();
      assertThatThrownBy(() -> session.sql("INSERT INTO s.t VALUES ('y')").execute())
          .hasMessageContaining("Writes are stopped");

      assertThat(server.awaitBreakdown().orElseThrow())
          .startsWith("the store has failed (Cannot create ")
          .doesNotContain("\n");
      Files.move(moved, data);
    }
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
