package io.rowlock.sql.json.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.rowlock.sql.json.JsonArray;
import io.rowlock.sql.json.JsonObject;
import io.rowlock.sql.json.JsonValue;
import java.math.BigInteger;

/** Copies a tree into the form that the validator reads. */
final class JacksonTrees {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  private JacksonTrees() {}

  static JsonNode of(JsonValue value) {
    if (value instanceof JsonObject object) {
      ObjectNode node = NODES.objectNode();
      for (int i = 0; i < object.size(); i++) {
        node.set(object.name(i), of(object.value(i)));
      }
      return node;
    } else if (value instanceof JsonArray array) {
      ArrayNode node = NODES.arrayNode(array.size());
      array.elements().forEach(element -> node.add(of(element)));
      return node;
    } else if (value instanceof JsonValue.Text text) {
      return NODES.textNode(text.value());
    } else if (value instanceof JsonValue.Real || value instanceof JsonValue.Decimal) {
      return NODES.numberNode(((JsonValue.Numeric) value).toDouble());
    } else if (value instanceof JsonValue.Numeric integer) {
      BigInteger number = integer.decimal().toBigInteger();
      return number.bitLength() < Long.SIZE
          ? NODES.numberNode(number.longValue())
          : NODES.numberNode(number);
    }
    return value instanceof JsonValue.Bool bool
        ? NODES.booleanNode(bool.value())
        : NODES.nullNode();
  }
}
