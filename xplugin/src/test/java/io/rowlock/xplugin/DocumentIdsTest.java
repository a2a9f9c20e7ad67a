package io.rowlock.xplugin;

import static org.assertj.core.api.Assertions.assertThat;

import com.mysql.cj.xdevapi.Session;
import com.mysql.cj.xdevapi.SessionFactory;
import io.rowlock.frontend.LoopbackServer;
import io.rowlock.query.database.DatabaseOptions;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class DocumentIdsTest {
  /** A clock that stands still is one that steps back to the same second at each start. */
  @Test
  void startsAtTheSameTimeGiveNewAndAscendingIds() {
    Clock stopped = Clock.fixed(Instant.ofEpochSecond(0x6000_0000), ZoneOffset.UTC);
    List<String> ids = new ArrayList<>();
    try (LoopbackServer server =
        LoopbackServer.startTuned(options -> withClock(options, stopped), XFrontend::new)) {
      for (int start = 0; start < 3; start++) {
        try (Session session =
            new SessionFactory().getSession(server.xUrl() + "?sslMode=DISABLED")) {
          var documents = session.createSchema("s", true).createCollection("c", true);
          ids.addAll(documents.add("{}", "{}", "{}").execute().getGeneratedIds());
        }
        server.restart();
      }
    }
    assertThat(ids)
        .hasSize(9)
        .doesNotHaveDuplicates()
        .isSorted()
        .allMatch(id -> id.matches("000060000000[0-9a-f]{16}"));
  }

  private static DatabaseOptions withClock(DatabaseOptions options, Clock clock) {
    return new DatabaseOptions(
        options.temporaryFolder(),
        options.transactionBytes(),
        options.workBytes(),
        options.requestBytes(),
        options.catalogBytes(),
        options.rootPassword(),
        clock);
  }
}
