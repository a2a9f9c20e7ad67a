package io.rowlock.xplugin;

import static io.rowlock.xplugin.Frames.EXPECT_CLOSE;
import static io.rowlock.xplugin.Frames.admin;
import static io.rowlock.xplugin.Frames.capability;
import static io.rowlock.xplugin.Frames.expect;
import static io.rowlock.xplugin.Frames.frame;
import static io.rowlock.xplugin.Frames.literal;
import static io.rowlock.xplugin.Frames.member;
import static io.rowlock.xplugin.Frames.operator;
import static io.rowlock.xplugin.Frames.prepare;
import static io.rowlock.xplugin.Frames.set;
import static io.rowlock.xplugin.Frames.statement;
import static io.rowlock.xplugin.Reply.OK;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import io.rowlock.protocol.x.ClientMessage;
import io.rowlock.protocol.x.ServerMessage;
import io.rowlock.protocol.x.message.XConnection;
import io.rowlock.protocol.x.message.XCrud;
import io.rowlock.protocol.x.message.XExpr;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What is not the protocol ends that one connection and rolls it back. */
class BadFramesTest extends XTest {
  private static final byte[] COMMIT = statement("COMMIT");

  @BeforeEach
  void createTable() {
    sql("CREATE TABLE t (id INT PRIMARY KEY)");
  }

  static Stream<Arguments> badFrames() {
    XExpr.Expr.Builder deep = XExpr.Expr.newBuilder().setType(XExpr.Expr.Type.PLACEHOLDER);
    for (int i = 0; i < 50; i++) {
      deep =
          XExpr.Expr.newBuilder()
              .setType(XExpr.Expr.Type.OPERATOR)
              .setOperator(XExpr.Operator.newBuilder().setName("!").addParam(deep));
    }
    XCrud.Find tooDeep =
        XCrud.Find.newBuilder()
            .setCollection(XCrud.Collection.newBuilder().setName("t"))
            .setCriteria(deep)
            .build();
    return Stream.of(
        Arguments.of("empty", new byte[4], 5000, "Messages without payload are not supported"),
        Arguments.of(
            "no protobuf",
            frame(12, new byte[] {-1, -1, -1}),
            5000,
            "Parse error unserializing protobuf message"),
        Arguments.of(
            "a required field missing",
            frame(ClientMessage.FIND, ""),
            5000,
            "Parse error unserializing protobuf message"),
        Arguments.of(
            "too deep",
            frame(ClientMessage.FIND.id(), tooDeep.toByteArray()),
            5000,
            "X Protocol message recursion limit (100) exceeded"),
        Arguments.of(
            "no deflate",
            compressed(9, new byte[] {1, 2, 3}),
            5171,
            "Payload decompression failed"),
        Arguments.of(
            "a bomb",
            compressed(100, deflate(new byte[10_000_000])),
            5171,
            "Payload decompression failed"),
        Arguments.of(
            "half a frame",
            compressed(7, deflate(Arrays.copyOf(COMMIT, 7))),
            5174,
            "Invalid compressed frame."),
        Arguments.of(
            "compressed twice", compressed(compressed(COMMIT)), 5174, "Invalid compressed frame."));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("badFrames")
  void aMalformedFrameGetsAFatalError(String what, byte[] frame, int code, String message) {
    RawClient client = writer();
    client.write(frame, COMMIT);
    Reply last = client.readToEnd();
    assertThat(last.types).containsExactly(ServerMessage.ERROR);
    assertThat(last).returns(code, Reply::outcome).returns(true, Reply::isFatal);
    assertThat(last.error.getMsg()).isEqualTo(message);
    assertRolledBack();
  }

  @Test
  void anOversizedFrameEndsTheConnectionBeforeItHasArrived() {
    setGlobal("mysqlx_max_allowed_packet", 1024);
    byte[] largest = statement("SELECT 1" + " ".repeat(1012));
    assertThat(largest).hasSize(4 + 1024);
    RawClient compressing = writer();
    compressing.ok(compressed(largest));
    compressing.rows("ROLLBACK");
    for (byte[] tooLarge :
        List.of(
            new byte[] {1, 4, 0, 0},
            new byte[] {-1, -1, -1, -1},
            compressed(statement("SELECT 1" + " ".repeat(1013))),
            compressed(1L << 40, deflate(COMMIT)))) {
      RawClient client = writer();
      client.ok(largest);
      client.write(tooLarge);
      assertThat(client.readToEnd().types).isEmpty();
      assertRolledBack();
    }
  }

  @Test
  void aCutFrameIsNotRun() throws IOException {
    RawClient client = writer();
    client.write(Arrays.copyOf(statement("COMMIT "), COMMIT.length));
    client.close();
    assertRolledBack();
  }

  @Test
  void beforeLoginFramesAreSmallAndOnlyAboutLoggingIn() {
    RawClient large = stranger();
    large.write(new byte[] {1, 0, 2, 0});
    assertThat(large.readToEnd().types).isEmpty();
    for (byte[] early :
        List.of(
            COMMIT,
            expect(),
            frame(99, new byte[0]),
            frame(ClientMessage.AUTHENTICATE_CONTINUE, "auth_data: ''"))) {
      assertThat(stranger().send(early))
          .returns(5000, Reply::outcome)
          .returns(true, Reply::isFatal);
    }
  }

  @Test
  void compressionMustHaveBeenAgreed() {
    assertThat(raw().send(compressed(COMMIT)))
        .returns(5170, Reply::outcome)
        .returns(true, Reply::isFatal);
  }

  @Test
  void anUnknownTypeIsJustAnError() {
    RawClient client = writer();
    assertThat(client.pipeline(frame(99, new byte[3]), compressed(COMMIT)))
        .containsExactly(1047, OK);
    assertThat(sql("SELECT id FROM t")).containsExactly("1");
  }

  @Test
  void damagedMessagesNeverMeetAnInternalError() {
    schema.createCollection("c").add(json("{'a': [1, 'x']}")).execute();
    String condition =
        operator(
            "&&",
            operator("cont_in", literal(1), member("a")),
            operator("like", operator("cast", member("a"), literal("CHAR(9)")), literal("%x%")));
    List<byte[]> samples =
        List.of(
            frame(
                ClientMessage.FIND,
                "collection { name: 'c' } projection { source "
                    + member("a")
                    + " alias: 'a' } criteria "
                    + condition
                    + " order { expr "
                    + member("a")
                    + " } limit { row_count: 3 } locking: SHARED_LOCK"),
            frame(
                ClientMessage.UPDATE,
                "collection { name: 'c' } criteria "
                    + condition
                    + " operation { source { document_path { type: MEMBER value: 'b' } } operation: ITEM_SET value "
                    + member("a")
                    + " }"),
            frame(
                ClientMessage.INSERT,
                "collection { name: 'c' } row { field { type: OBJECT object { fld { key: 'a' value "
                    + operator("+", literal(1), literal(2))
                    + " } } } } upsert: true"),
            admin("list_objects", Map.of("schema", "s", "pattern", "%")),
            expect(set(1001, "`s`.`c` = 1"), set(2, "17.5.6.1")),
            prepare(1, "SELECT ?, doc FROM c"));
    Random random = new Random(3);
    RawClient client = raw();
    Set<Integer> outcomes = new HashSet<>();
    for (int i = 0; i < 1500; i++) {
      byte[] frame = samples.get(i % samples.size()).clone();
      frame[5 + random.nextInt(frame.length - 5)] ^= (byte) (1 << random.nextInt(8));
      Reply reply = client.send(frame);
      assertThat(reply.outcome())
          .as("%s: %s", HexFormat.of().formatHex(frame), reply.error)
          .isNotEqualTo(1815);
      outcomes.add(reply.outcome());
      if (reply.isFatal()) {
        client = raw();
      } else {
        client.send(EXPECT_CLOSE);
      }
    }
    assertThat(outcomes).contains(OK, 5000, 5150);
  }

  /** With compression, in a transaction that has inserted a row. */
  private RawClient writer() {
    RawClient client = stranger();
    client.ok(capability("compression", Map.of("algorithm", "deflate_stream")));
    assertThat(
            client.logIn("s").pipeline(statement("BEGIN"), statement("INSERT INTO t VALUES (1)")))
        .containsOnly(OK);
    return client;
  }

  private void assertRolledBack() {
    server.awaitNoLocks();
    assertThat(sql("SELECT id FROM t")).isEmpty();
  }

  private static byte[] compressed(byte[] frames) {
    return compressed(frames.length, deflate(frames));
  }

  private static byte[] compressed(long size, byte[] payload) {
    return frame(
        ClientMessage.COMPRESSION.id(),
        XConnection.Compression.newBuilder()
            .setUncompressedSize(size)
            .setPayload(ByteString.copyFrom(payload))
            .build()
            .toByteArray());
  }

  private static byte[] deflate(byte[] plain) {
    Deflater deflater = new Deflater();
    deflater.setInput(plain);
    byte[] out = new byte[64 * 1024];
    int length = deflater.deflate(out, 0, out.length, Deflater.SYNC_FLUSH);
    deflater.end();
    return Arrays.copyOf(out, length);
  }
}
