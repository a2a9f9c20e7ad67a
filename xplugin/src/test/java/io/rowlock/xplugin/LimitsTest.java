package io.rowlock.xplugin;

import static io.rowlock.xplugin.Frames.capability;
import static io.rowlock.xplugin.Frames.expect;
import static io.rowlock.xplugin.Frames.frame;
import static io.rowlock.xplugin.Frames.literal;
import static io.rowlock.xplugin.Frames.operator;
import static io.rowlock.xplugin.Frames.set;
import static io.rowlock.xplugin.Frames.statement;
import static io.rowlock.xplugin.Reply.OK;
import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.protocol.x.ClientMessage;
import io.rowlock.protocol.x.message.XCrud;
import io.rowlock.protocol.x.message.XData;
import io.rowlock.protocol.x.message.XExpr;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Both sides of the limits that the tests of their own subjects leave out. */
class LimitsTest extends XTest {
  private static final int BLOCK_NOT_OPEN = 5158;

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
  void objectsNest33Deep() {
    schema.createCollection("c");
    IntFunction<byte[]> find =
        depth -> {
          XExpr.Expr.Builder value = XExpr.Expr.newBuilder().setType(XExpr.Expr.Type.OBJECT);
          value.getObjectBuilder();
          for (int level = 1; level < depth; level++) {
            XExpr.Expr.Builder outer = XExpr.Expr.newBuilder().setType(XExpr.Expr.Type.OBJECT);
            outer.getObjectBuilder().addFldBuilder().setKey("a").setValue(value);
            value = outer;
          }
          return find(value);
        };
    assertThat(raw().pipeline(find.apply(33), find.apply(34))).containsExactly(OK, 5000);
  }

  @Test
  void aFrameMayBeSetTo64MiBAndNoMore() {
    for (long bytes : new long[] {64 << 20, (64 << 20) + 1}) {
      setGlobal("mysqlx_max_allowed_packet", bytes);
      assertThat(sql("SELECT @@mysqlx_max_allowed_packet")).containsExactly("67108864");
    }
    RawClient client = raw();
    // The header of a frame of 64 MiB and one byte. Without the limit the server would wait for the
    // rest.
    client.write(new byte[] {1, 0, 0, 4, 12});
    assertThat(client.readToEnd().types).isEmpty();
    assertThat(raw().send(unknownBytes((64 << 20) - 1)).outcome()).isEqualTo(BLOCK_NOT_OPEN);
  }

  @Test
  void aMessageHasFiveMillionFields() {
    RawClient client = raw();
    assertThat(client.send(unknownFields(5_000_000)).outcome()).isEqualTo(BLOCK_NOT_OPEN);
    assertThat(client.send(unknownFields(5_000_001)))
        .returns(5000, Reply::outcome)
        .returns(true, Reply::isFatal);
  }

  @Test
  void placeholdersStandFor128MiB() {
    schema.createCollection("c");
    String arguments =
        Stream.of("x".repeat(1 << 20), "x")
            .map(text -> " args { type: V_STRING v_string { value: '" + text + "' } }")
            .collect(Collectors.joining());
    IntFunction<byte[]> find =
        uses ->
            frame(
                ClientMessage.FIND,
                "collection { name: 'c' } criteria "
                    + operator(
                        "in",
                        IntStream.range(0, uses)
                            .mapToObj(use -> "{ type: PLACEHOLDER position: " + use / 128 + " }")
                            .toArray(String[]::new))
                    + arguments);
    assertThat(raw().pipeline(find.apply(128), find.apply(129))).containsExactly(OK, 1153);
  }

  @Test
  void aCrudExpressionIs92Deep() {
    schema.createCollection("c").add("{}").execute();
    String source = "operation { source { document_path { type: MEMBER value: 'a' } } operation: ";
    String set = source + "ITEM_SET value " + literal(1) + " } ";
    String pair = set + source + "ITEM_REMOVE } ";
    // The document itself is the first level.
    assertThat(
            raw()
                .pipeline(
                    Stream.of(
                            pair.repeat(45) + set,
                            pair.repeat(46),
                            pair.repeat(2000),
                            set.repeat(2000))
                        .map(
                            operations ->
                                frame(
                                    ClientMessage.UPDATE, "collection { name: 'c' } " + operations))
                        .toArray(byte[][]::new)))
        .containsExactly(OK, 1473, 1473, OK);
  }

  @Test
  void aSessionHasOneTransactionWith1000Savepoints() {
    sql("CREATE TABLE t (id INT)");
    RawClient client = raw();
    client.pipeline(statement("BEGIN"), statement("INSERT INTO t VALUES (1)"));
    assertThat(
            client.pipeline(
                IntStream.range(0, 1000)
                    .mapToObj(i -> statement("SAVEPOINT s" + i))
                    .toArray(byte[][]::new)))
        .containsOnly(OK);
    assertThat(client.send(statement("SAVEPOINT more")).outcome()).isEqualTo(1226);
    assertThat(sql("SELECT id FROM t")).isEmpty();
    client.rows("BEGIN");
    assertThat(sql("SELECT id FROM t")).containsExactly("1");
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
    return find(criteria);
  }

  private static byte[] find(XExpr.Expr.Builder criteria) {
    XCrud.Find.Builder find = XCrud.Find.newBuilder().setCriteria(criteria);
    find.getCollectionBuilder().setName("c");
    find.addArgsBuilder().setType(XData.Scalar.Type.V_BOOL).setVBool(true);
    return frame(ClientMessage.FIND.id(), find.build().toByteArray());
  }

  /** An Expect.Close, which has no fields of its own. */
  private static byte[] unknownFields(int count) {
    byte[] payload = new byte[2 * count];
    Arrays.fill(payload, (byte) 0x08);
    return frame(ClientMessage.EXPECT_CLOSE.id(), payload);
  }

  /** The same with one field, whose length takes four bytes. */
  private static byte[] unknownBytes(int payloadBytes) {
    byte[] payload = new byte[payloadBytes];
    payload[0] = 0x7A;
    for (int i = 0; i < 4; i++) {
      payload[1 + i] = (byte) (((payloadBytes - 5) >>> (7 * i) & 0x7F) | (i < 3 ? 0x80 : 0));
    }
    return frame(ClientMessage.EXPECT_CLOSE.id(), payload);
  }
}
