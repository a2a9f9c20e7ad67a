package io.rowlock.xplugin;

import static io.rowlock.xplugin.Frames.member;
import static io.rowlock.xplugin.Frames.operator;
import static org.assertj.core.api.Assertions.assertThat;

import com.mysql.cj.xdevapi.Session;
import io.rowlock.protocol.x.ClientMessage;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Random;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;

/** A message of a shape that the server has met takes a short cut. That must never show. */
class ShapesTest extends XTest {
  private static final List<String> SCALARS =
      List.of(
          "{ type: V_SINT v_signed_int: 1 }",
          "{ type: V_SINT v_signed_int: -2 }",
          "{ type: V_UINT v_unsigned_int: 3 }",
          "{ type: V_UINT v_unsigned_int: 18446744073709551615 }",
          "{ type: V_DOUBLE v_double: 1 }",
          "{ type: V_DOUBLE v_double: nan }",
          "{ type: V_FLOAT v_float: 2.5 }",
          "{ type: V_BOOL v_bool: true }",
          "{ type: V_NULL }",
          "{ type: V_STRING v_string { value: '1' } }",
          "{ type: V_STRING v_string { value: '3' } }",
          "{ type: V_STRING v_string { value: 'a' } }",
          "{ type: V_STRING v_string { value: 'A ' } }",
          "{ type: V_OCTETS v_octets { value: '\\377' } }",
          "{ type: V_OCTETS v_octets { value: '\"1\"' content_type: 2 } }",
          "{ type: V_OCTETS v_octets { value: '{' content_type: 2 } }");

  private static final String PLACEHOLDER = "{ type: PLACEHOLDER position: 0 }";

  private final Random random = new Random(17);

  @Test
  void knownShapesAnswerAsNewOnesDo() {
    session.createSchema("fresh").createCollection("c");
    schema.createCollection("c");
    RawClient known = raw();
    RawClient fresh = stranger().logIn("fresh");
    int successes = 0;
    for (int i = 0; i < 3000; i++) {
      byte[] frame = message();
      Reply reply = known.send(frame);
      assertThat(describe(reply))
          .as("message %d", i)
          .isEqualTo(describe(fresh.send(unique(frame, i))));
      successes += reply.outcome() == Reply.OK ? 1 : 0;
    }
    assertThat(successes).isBetween(1500, 2900);
    assertThat(known.rows("SELECT doc FROM c"))
        .isNotEmpty()
        .isEqualTo(fresh.rows("SELECT doc FROM c"));
    session.dropSchema("fresh");
  }

  @Test
  void othersSeeAWaitingStatementWithItsValues() {
    var documents = schema.createCollection("c");
    documents.add("{\"_id\": \"a\"}").execute();
    for (int i = 0; i < 3; i++) {
      documents.remove("_id = 'b'").execute();
    }
    Session holder = transaction();
    sql(holder, "SELECT * FROM c FOR UPDATE");
    var waiter = connect().getSchema("s").getCollection("c");
    var removal = inBackground(() -> waiter.remove("_id = 'a'").execute());

    Awaitility.await()
        .until(
            () -> sql("SELECT info FROM information_schema.processlist WHERE info LIKE 'delete%'"),
            rows -> rows.size() == 1 && rows.get(0).contains("'a'"));
    holder.rollback();
    assertThat(removal.join().getAffectedItemsCount()).isEqualTo(1);
  }

  private byte[] message() {
    String collection = "collection { name: 'c' } data_model: DOCUMENT ";
    String criteria = " criteria " + condition();
    String set =
        " operation { source { document_path { type: MEMBER value: 'n' } } operation: ITEM_SET value ";
    return switch (random.nextInt(8)) {
      case 0 ->
          crud(
              ClientMessage.INSERT,
              collection
                  + "row { field { type: OBJECT object { fld { key: '_id' value "
                  + literal()
                  + " } fld { key: 'n' value "
                  + literal()
                  + " } } } }");
      case 1 -> crud(ClientMessage.UPDATE, collection + criteria + set + value() + " }");
      case 2 ->
          crud(
              ClientMessage.UPDATE,
              collection + criteria + set + operator("+", member("n"), value()) + " }");
      case 3 -> crud(ClientMessage.DELETE, collection + criteria + " limit { row_count: 1 }");
      case 4 ->
          crud(
              ClientMessage.FIND,
              collection + criteria + " projection { alias: 'p' source " + PLACEHOLDER + " }");
      case 5 ->
          Frames.frame(
              ClientMessage.STMT_EXECUTE,
              "stmt: 'SELECT doc FROM c WHERE _id >= ?'"
                  + (" args { type: SCALAR scalar " + scalar() + " }").repeat(random.nextInt(3)));
      default -> crud(ClientMessage.FIND, collection + criteria + " locking: EXCLUSIVE_LOCK");
    };
  }

  private byte[] crud(ClientMessage type, String text) {
    boolean hasArgument = text.contains("PLACEHOLDER") == (random.nextInt(20) > 0);
    return Frames.frame(type, text + (hasArgument ? " args " + scalar() : ""));
  }

  private String condition() {
    return switch (random.nextInt(6)) {
      case 0 ->
          operator(
              "&&", operator("!=", member("_id"), value()), operator("<", member("n"), literal()));
      case 1 -> operator("is", member("n"), value());
      case 2 -> operator(">=", value(), member("n"));
      default -> operator("==", member("_id"), value());
    };
  }

  private String value() {
    return random.nextBoolean() ? PLACEHOLDER : literal();
  }

  private String literal() {
    return "{ type: LITERAL literal " + scalar() + " }";
  }

  private String scalar() {
    return SCALARS.get(random.nextInt(SCALARS.size()));
  }

  /** The same message with a field that means nothing, and that no other message has. */
  private static byte[] unique(byte[] frame, int serial) {
    ByteBuffer payload = ByteBuffer.allocate(frame.length);
    payload.put(frame, 5, frame.length - 5).put((byte) (15 << 3 | 5)).putInt(serial);
    return Frames.frame(frame[4], payload.array());
  }

  private static String describe(Reply reply) {
    return reply.types + " " + reply.rows + reply.notices + reply.error;
  }
}
