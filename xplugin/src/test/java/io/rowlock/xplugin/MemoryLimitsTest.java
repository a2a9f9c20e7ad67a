package io.rowlock.xplugin;

import static io.rowlock.xplugin.Frames.deallocate;
import static io.rowlock.xplugin.Frames.prepare;
import static io.rowlock.xplugin.Frames.statement;
import static io.rowlock.xplugin.Reply.OK;
import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.frontend.LoopbackServer;
import io.rowlock.query.database.DatabaseOptions;
import io.rowlock.query.memory.ClientAccount;
import io.rowlock.query.memory.Turn;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Both sides of the budgets for memory, each on a server of its own size. */
@Timeout(60)
class MemoryLimitsTest {
  @Test
  void aLargeRequestWaitsForItsTurnWhileSmallOnesRunAndCanBeKilledThere() throws IOException {
    try (LoopbackServer tight =
            LoopbackServer.startTuned(
                options -> options.withRequestBytes(1 << 20), XFrontend::new);
        RawClient holder = RawClient.connect(tight.xPort()).logIn("");
        RawClient running = RawClient.connect(tight.xPort()).logIn("");
        RawClient waiting = RawClient.connect(tight.xPort()).logIn("")) {
      String large = " ".repeat(300_000);
      String id = waiting.rows("SELECT CONNECTION_ID()").get(0);
      holder.rows("CREATE SCHEMA s");
      holder.rows("CREATE TABLE s.t (id INT PRIMARY KEY)");
      holder.pipeline(statement("BEGIN"), statement("INSERT INTO s.t VALUES (1)"));
      running.write(statement("INSERT INTO s.t VALUES (1)" + large));
      tight.awaitWaiters(1);

      waiting.write(statement("SELECT 1" + large));
      tight.awaitMemoryWaiters(1);
      holder.rows("KILL QUERY " + id);
      assertThat(waiting.read().outcome()).isEqualTo(1317);

      waiting.write(statement("SELECT 2" + large), statement("SELECT 3"));
      tight.awaitMemoryWaiters(1);
      holder.rows("ROLLBACK" + large);
      assertThat(running.read().outcome()).isEqualTo(OK);
      assertThat(List.of(waiting.read().rows, waiting.read().rows))
          .containsExactly(List.of("2"), List.of("3"));
    }
  }

  @Test
  void aClientThatDoesNotReadTheResultOfALargeRequestGivesUpItsTurn() throws IOException {
    try (LoopbackServer tight =
            LoopbackServer.startTuned(
                options -> options.withRequestBytes(1 << 20), XFrontend::new);
        RawClient deaf = RawClient.connect(tight.xPort()).logIn("");
        RawClient other = RawClient.connect(tight.xPort()).logIn("")) {
      String large = " ".repeat(300_000);
      String tables = "information_schema.collations";
      deaf.write(
          statement(
              "SELECT REPEAT('x', 100000) FROM %s a, %<s b, %<s c".formatted(tables) + large));
      Awaitility.await().until(() -> tight.memoryFigure("Rowlock_backlog_bytes") > 0);
      assertThat(other.rows("SELECT 1" + large)).containsExactly("1");
    }
  }

  @Test
  void aSessionsPreparedStatementsHave64MiB() throws IOException {
    try (LoopbackServer roomy =
            LoopbackServer.startTuned(
                options -> options.withRequestBytes(1 << 30), XFrontend::new);
        RawClient client = RawClient.connect(roomy.xPort()).logIn("")) {
      byte[] prepare = prepare(1, "SELECT 1" + " ".repeat((1 << 20) - 24));
      assertThat(prepare).hasSize(5 + (1 << 20));
      for (byte id = 1; id <= 64; id++) {
        prepare[6] = id;
        client.ok(prepare);
      }
      assertThat(client.pipeline(prepare(65, "SELECT 1"), deallocate(1), prepare(65, "SELECT 1")))
          .containsExactly(1461, OK, OK);
    }
  }

  @Test
  void aRequestOf4KiBNeverWaitsForATurn() throws IOException {
    try (LoopbackServer tight =
            LoopbackServer.startTuned(
                options -> options.withRequestBytes(1 << 20), XFrontend::new);
        RawClient client = RawClient.connect(tight.xPort()).logIn("")) {
      ScheduledExecutorService home = Executors.newSingleThreadScheduledExecutor();
      ClientAccount others = tight.database().connections().memory().open(0, home);
      List<Turn> lightQueue = Stream.generate(() -> others.askTurn(64 << 10, 0)).limit(4).toList();
      byte[] largest = statement("SELECT 1" + " ".repeat(4084));
      assertThat(largest).hasSize(4 + 4096);

      client.ok(largest);
      client.write(statement("SELECT 2" + " ".repeat(4085)));
      tight.awaitMemoryWaiters(1);

      lightQueue.forEach(Turn::close);
      assertThat(client.read().rows).containsExactly("2");
      home.shutdown();
    }
  }

  @Test
  void aTransactionThatOutgrowsItsMemoryLosesOnlyTheStatement() throws IOException {
    try (LoopbackServer tight =
            LoopbackServer.startTuned(
                options ->
                    new DatabaseOptions(
                        options.temporaryFolder(),
                        1 << 20,
                        options.workBytes(),
                        options.requestBytes(),
                        options.rootPassword(),
                        options.clock()),
                XFrontend::new);
        RawClient client = RawClient.connect(tight.xPort()).logIn("")) {
      client.rows("CREATE SCHEMA s");
      client.rows("CREATE TABLE s.t (id INT PRIMARY KEY, body LONGBLOB)");
      assertThat(
              client.pipeline(
                  statement("BEGIN"),
                  statement("INSERT INTO s.t VALUES (1, REPEAT('x', 1000000))"),
                  statement("INSERT INTO s.t VALUES (2, REPEAT('x', 100000))"),
                  statement("COMMIT")))
          .containsExactly(OK, OK, 1197, OK);
      assertThat(client.rows("SELECT id FROM s.t")).containsExactly("1");
    }
  }
}
