package io.rowlock.server.x;

import static io.rowlock.server.x.Frames.capability;
import static io.rowlock.server.x.Frames.deallocate;
import static io.rowlock.server.x.Frames.expect;
import static io.rowlock.server.x.Frames.frame;
import static io.rowlock.server.x.Frames.prepare;
import static io.rowlock.server.x.Frames.set;
import static io.rowlock.server.x.Frames.statement;
import static io.rowlock.server.x.Reply.OK;
import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.protocol.x.ClientMessage;
import io.rowlock.protocol.x.message.XCrud;
import io.rowlock.protocol.x.message.XData;
import io.rowlock.protocol.x.message.XExpr;
import io.rowlock.server.TestServer;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;

/** Both sides of the limits that the tests of their own subjects leave out. */
class LimitsTest extends XTest {
  @Test
  void aFrameBeforeLoginHas128KiB() {
    // One unknown field fills a CapabilitiesGet.
    byte[] payload =
        Arrays.copyOf(new byte[] {0x7A, (byte) 0xFB, (byte) 0xFF, 0x07}, (128 << 10) - 1);
    RawClient client = stranger();
    client.ok(frame(ClientMessage.CAPABILITIES_GET.id(), payload));
    client.write(new byte[] {1, 0, 2, 0});
    assertThat(client.readToEnd().types).isEmpty();
  }

  @Test
  void messagesNest100Deep() {
    schema.createCollection("c");
    RawClient client = raw();
    client.ok(negations(49));
    assertThat(client.send(negations(50)))
        .returns(5000, Reply::outcome)
        .returns(true, Reply::isFatal);
  }

  @Test
  void aBlockHas256ConditionsOf4096Bytes() {
    RawClient client = raw();
    assertThat(
            client.pipeline(
                expect(set(3, "x".repeat(4096))),
                expect(set(3, "x".repeat(4097))),
                expect(set(1, "").repeat(256))))
        .containsExactly(OK, 5161, OK);
    assertThat(client.send(expect(set(1, "").repeat(257))))
        .returns(1226, Reply::outcome)
        .returns(true, Reply::isFatal);
  }

  @Test
  void connectionAttributesHaveShortKeysAndValuesAnd64KiBInAll() {
    Map<String, String> full = new HashMap<>();
    IntStream.range(0, 64).forEach(i -> full.put("%032d".formatted(i), "v".repeat(992)));
    Map<String, String> overfull = new HashMap<>(full);
    overfull.put("k", "");
    assertThat(
            Stream.of(
                    Map.of("k".repeat(32), "v".repeat(1024)),
                    full,
                    Map.of("k".repeat(33), "v"),
                    Map.of("k", "v".repeat(1025)),
                    overfull)
                .map(
                    attributes ->
                        stranger().send(capability("session_connect_attrs", attributes)).outcome()))
        .containsExactly(OK, OK, 5005, 5004, 5007);
  }

  @Test
  void aLargeRequestWaitsForItsTurnWhileSmallOnesRunAndCanBeKilledThere() throws IOException {
    try (TestServer tight = TestServer.start(options -> options.withRequestBytes(1 << 20));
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
      tight.awaitTurnsAwaited(1);
      holder.rows("KILL QUERY " + id);
      assertThat(waiting.read().outcome()).isEqualTo(1317);

      waiting.write(statement("SELECT 2" + large), statement("SELECT 3"));
      tight.awaitTurnsAwaited(1);
      holder.rows("ROLLBACK" + large);
      assertThat(running.read().outcome()).isEqualTo(OK);
      assertThat(List.of(waiting.read().rows, waiting.read().rows))
          .containsExactly(List.of("2"), List.of("3"));
    }
  }

  @Test
  void aClientThatDoesNotReadTheResultOfALargeRequestGivesUpItsTurn() throws IOException {
    try (TestServer tight = TestServer.start(options -> options.withRequestBytes(1 << 20));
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
    try (TestServer roomy = TestServer.start(options -> options.withRequestBytes(1 << 30));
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

  /** An operator takes two levels. */
  private static byte[] negations(int count) {
    XExpr.Expr.Builder criteria =
        XExpr.Expr.newBuilder().setType(XExpr.Expr.Type.PLACEHOLDER).setPosition(0);
    for (int i = 0; i < count; i++) {
      criteria =
          XExpr.Expr.newBuilder()
              .setType(XExpr.Expr.Type.OPERATOR)
              .setOperator(XExpr.Operator.newBuilder().setName("!").addParam(criteria));
    }
    XCrud.Find.Builder find = XCrud.Find.newBuilder().setCriteria(criteria);
    find.getCollectionBuilder().setName("c");
    find.addArgsBuilder().setType(XData.Scalar.Type.V_BOOL).setVBool(true);
    return frame(ClientMessage.FIND.id(), find.build().toByteArray());
  }
}
