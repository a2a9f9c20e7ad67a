package io.rowlock.xplugin;

import static io.rowlock.xplugin.Frames.deallocate;
import static io.rowlock.xplugin.Frames.prepare;
import static io.rowlock.xplugin.Frames.statement;
import static io.rowlock.xplugin.Reply.OK;
import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.engine.memory.MemoryUse;
import io.rowlock.frontend.LoopbackServer;
import io.rowlock.protocol.x.ClientMessage;
import io.rowlock.query.database.DatabaseOptions;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Both sides of the budgets for memory, each on a server of its own size. */
@Timeout(60)
class MemoryLimitsTest {
  private static final String PADDING = " ".repeat(300_000);

  @Test
  void aLargeRequestWaitsForMemoryWhileSmallOnesRunAndCanBeKilledThere() throws IOException {
    try (LoopbackServer tight = tightServer();
        RawClient other = RawClient.connect(tight.xPort()).logIn("");
        RawClient waiting = RawClient.connect(tight.xPort()).logIn("")) {
      String id = waiting.rows("SELECT CONNECTION_ID()").get(0);
      Runnable giveBack = tight.takeAllMemory(MemoryUse.REQUEST);
      CompletableFuture<Void> sent = sendInBackground(waiting, statement("SELECT 1" + PADDING));
      tight.awaitMemoryWaiters(1);
      assertThat(other.rows("SELECT 1" + " ".repeat(50_000))).containsExactly("1");
      other.rows("KILL QUERY " + id);
      sent.join();
      assertThat(waiting.read().outcome()).isEqualTo(1317);

      sent = sendInBackground(waiting, statement("SELECT 2" + PADDING), statement("SELECT 3"));
      tight.awaitMemoryWaiters(1);
      giveBack.run();
      sent.join();
      assertThat(List.of(waiting.read().rows, waiting.read().rows))
          .containsExactly(List.of("2"), List.of("3"));
    }
  }

  @Test
  void aMessageThatLaterOnesCountOnEndsItsConnectionIfItIsRefused() throws IOException {
    try (LoopbackServer tight = tightServer();
        RawClient client = RawClient.connect(tight.xPort()).logIn("")) {
      String id = client.rows("SELECT CONNECTION_ID()").get(0);
      tight.takeAllMemory(MemoryUse.REQUEST);
      CompletableFuture<Void> sent = sendInBackground(client, prepare(1, "SELECT 1" + PADDING));
      tight.awaitMemoryWaiters(1);
      tight.execute("KILL QUERY " + id);
      sent.join();
      assertThat(client.read().outcome()).isEqualTo(1317);
      assertThat(client.readToEnd().types).isEmpty();
    }
  }

  /** Each text fits the margin for small requests, and only what it becomes does not. */
  @Test
  void tokensAndValuesWaitForTheirMemoryButPunctuationInAStringDoesNot() throws IOException {
    try (LoopbackServer tight = tightServer();
        RawClient tokens = RawClient.connect(tight.xPort()).logIn("");
        RawClient values = RawClient.connect(tight.xPort()).logIn("")) {
      String list = "1,".repeat(10_000) + "1";
      Runnable giveBack = tight.takeAllMemory(MemoryUse.REQUEST);
      assertThat(tokens.rows("SELECT LENGTH('" + list + "')")).containsExactly("20001");
      tokens.write(statement("SELECT 1 IN (" + list + ")"));
      values.write(
          Frames.frame(
              ClientMessage.STMT_EXECUTE,
              "stmt: 'SELECT JSON_LENGTH(?)' args { type: SCALAR scalar { type: V_STRING v_string { value: '["
                  + list
                  + "]' } } }"));
      tight.awaitMemoryWaiters(2);
      giveBack.run();
      assertThat(List.of(tokens.read().rows, values.read().rows))
          .containsExactly(List.of("1"), List.of("10001"));
    }
  }

  @Test
  void aResultWithNoMemoryFailsAloneAndSmallerOnesAreStreamed() throws IOException {
    try (LoopbackServer tight = tightServer();
        RawClient client = RawClient.connect(tight.xPort()).logIn("")) {
      byte[] large = statement("SELECT REPEAT('x', 1000000)");
      Runnable giveBack = tight.takeAllMemory(MemoryUse.RESULT);
      assertThat(client.pipeline(large)).containsExactly(1041);
      String ten = "(SELECT 1 FROM information_schema.collations LIMIT 10)";
      assertThat(client.rows("SELECT REPEAT('x', 2000) FROM %s a, %<s b, %<s c".formatted(ten)))
          .hasSize(1000);
      giveBack.run();
      client.ok(large);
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

  private static LoopbackServer tightServer() {
    return LoopbackServer.startTuned(options -> options.withRequestBytes(1 << 20), XFrontend::new);
  }

  /** A server that does not read may block the writer. */
  private static CompletableFuture<Void> sendInBackground(RawClient client, byte[]... frames) {
    return CompletableFuture.runAsync(() -> client.write(frames), task -> new Thread(task).start());
  }
}
