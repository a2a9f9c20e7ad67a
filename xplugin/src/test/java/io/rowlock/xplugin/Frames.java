package io.rowlock.xplugin;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.Message;
import com.google.protobuf.TextFormat;
import io.rowlock.protocol.x.ClientMessage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Client frames, written in protobuf's text format. */
final class Frames {
  static final byte[] EXPECT_CLOSE = frame(ClientMessage.EXPECT_CLOSE, "");

  private Frames() {}

  static byte[] frame(ClientMessage type, String text) {
    Message.Builder message = type.prototype().newBuilderForType();
    try {
      TextFormat.merge(text, message);
    } catch (TextFormat.ParseException e) {
      throw new IllegalArgumentException(text, e);
    }
    return frame(type.id(), message.buildPartial().toByteArray());
  }

  static byte[] frame(int type, byte[] payload) {
    return ByteBuffer.allocate(payload.length + 5)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putInt(payload.length + 1)
        .put((byte) type)
        .put(payload)
        .array();
  }

  static byte[] statement(String sql, Object... arguments) {
    return frame(ClientMessage.STMT_EXECUTE, "stmt: " + quote(sql) + args(arguments));
  }

  static byte[] admin(String command, Map<String, ?> arguments) {
    return frame(
        ClientMessage.STMT_EXECUTE,
        "namespace: 'mysqlx' stmt: " + quote(command) + args(arguments));
  }

  static byte[] capability(String name, Object value) {
    return frame(
        ClientMessage.CAPABILITIES_SET,
        "capabilities { capabilities { name: " + quote(name) + " value " + any(value) + " } }");
  }

  static byte[] prepare(int id, String sql) {
    return frame(
        ClientMessage.PREPARE,
        "stmt_id: " + id + " stmt { type: STMT stmt_execute { stmt: " + quote(sql) + " } }");
  }

  static byte[] execute(int id, Object... arguments) {
    return frame(ClientMessage.EXECUTE, "stmt_id: " + id + args(arguments));
  }

  static byte[] deallocate(int id) {
    return frame(ClientMessage.DEALLOCATE, "stmt_id: " + id);
  }

  static byte[] expect(String... conditions) {
    return frame(ClientMessage.EXPECT_OPEN, String.join(" ", conditions));
  }

  static String set(int key, String value) {
    return "cond { condition_key: " + key + " condition_value: " + quote(value) + " }";
  }

  static String unset(int key) {
    return "cond { condition_key: " + key + " op: EXPECT_OP_UNSET }";
  }

  /** An Expr for a member of the document. */
  static String member(String name) {
    return "{ type: IDENT identifier { document_path { type: MEMBER value: "
        + quote(name)
        + " } } }";
  }

  static String literal(Object value) {
    return "{ type: LITERAL literal " + scalar(value) + " }";
  }

  static String operator(String name, String... operands) {
    return "{ type: OPERATOR operator { name: "
        + quote(name)
        + each("param", Stream.of(operands))
        + " } }";
  }

  static String quote(String text) {
    return "\"" + TextFormat.escapeBytes(text.getBytes(UTF_8)) + "\"";
  }

  private static String args(Object... values) {
    return each("args", Stream.of(values).map(Frames::any));
  }

  private static String each(String field, Stream<String> values) {
    return values.map(value -> " " + field + " " + value).collect(Collectors.joining());
  }

  private static String any(Object value) {
    if (value instanceof Map<?, ?> members) {
      return "{ type: OBJECT obj {"
          + each(
              "fld",
              members.entrySet().stream()
                  .map(
                      member ->
                          "{ key: "
                              + quote((String) member.getKey())
                              + " value "
                              + any(member.getValue())
                              + " }"))
          + " } }";
    }
    return value instanceof List<?> elements
        ? "{ type: ARRAY array {" + each("value", elements.stream().map(Frames::any)) + " } }"
        : "{ type: SCALAR scalar " + scalar(value) + " }";
  }

  private static String scalar(Object value) {
    if (value instanceof String text) {
      return "{ type: V_STRING v_string { value: " + quote(text) + " } }";
    }
    return value instanceof Boolean
        ? "{ type: V_BOOL v_bool: " + value + " }"
        : "{ type: V_SINT v_signed_int: " + value + " }";
  }
}
