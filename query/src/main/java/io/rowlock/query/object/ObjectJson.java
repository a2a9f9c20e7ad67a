package io.rowlock.query.object;

import static java.util.Objects.requireNonNull;

import io.rowlock.protocol.thin.data.BinaryType;
import io.rowlock.protocol.thin.data.ComplexObject;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.protocol.thin.data.MalformedException;
import io.rowlock.protocol.thin.data.TypeCode;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.json.JsonArray;
import io.rowlock.sql.json.JsonObject;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.sql.value.Value;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Iterator;
import java.util.List;

/**
 * Shows one data object as JSON. What JSON cannot show, such as raw data, a back reference or an
 * object nested too deep, becomes the string {@code base64:type<code>:<its bytes>}.
 */
final class ObjectJson {
  private static final SqlValues SCALARS = new SqlValues(ZoneOffset.UTC);

  private final BinaryTypes types;
  private final Environment env;

  /** The bytes left to visit. The fields of a forged footer may overlap, and multiply the work. */
  private long budget;

  private ObjectJson(BinaryTypes types, Environment env, long budget) {
    this.types = types;
    this.env = env;
    this.budget = budget;
  }

  static JsonValue of(DataObject object, BinaryTypes types, Environment env) {
    try {
      return new ObjectJson(types, env, 2L * object.size()).convert(object, 0);
    } catch (MalformedException badFooter) {
      return opaque(object);
    }
  }

  private JsonValue convert(DataObject written, int depth) {
    DataObject object = written.unwrapped();
    TypeCode type = object.type();
    boolean isList = type.isContainer() || (type.element() != null && type != TypeCode.BYTE_ARRAY);
    boolean opens = (isList || type == TypeCode.COMPLEX) && depth < JsonValue.MAX_DEPTH - 2;
    spend(opens ? 1 : object.size());
    if (!opens) {
      return scalar(object);
    }
    if (type == TypeCode.MAP) {
      return map(object, depth + 1);
    }
    if (type == TypeCode.COMPLEX) {
      return complex(object, depth + 1);
    }
    List<JsonValue> elements = new ArrayList<>();
    for (DataObject element : object.elements()) {
      elements.add(convert(element, depth + 1));
    }
    return JsonArray.of(elements);
  }

  private void spend(int bytes) {
    env.checkpoint(1);
    budget -= bytes;
    if (budget < 0) {
      throw new MalformedException("The fields of an object overlap");
    }
  }

  private JsonValue scalar(DataObject object) {
    if (object.type() == TypeCode.ENUM || object.type() == TypeCode.BINARY_ENUM) {
      return enumConstant(object);
    }
    Constant scalar = object.type() == TypeCode.BYTE_ARRAY ? null : SCALARS.toScalar(object);
    if (scalar == null) {
      return opaque(object);
    }
    Value value = scalar.value();
    return switch (scalar.type().kind().family()) {
      case NULL -> JsonValue.NULL;
      case INTEGER ->
          object.type() == TypeCode.BOOLEAN
              ? JsonValue.of(value.isTrue())
              : JsonValue.of(value.toLong());
      case DECIMAL -> JsonValue.of(value.toDecimal());
      case REAL -> JsonValue.of(Double.parseDouble(value.text()));
      default -> JsonValue.of(value.text());
    };
  }

  private JsonValue enumConstant(DataObject object) {
    BinaryType type = types.find(object.enumTypeId());
    for (BinaryType.EnumConstant constant :
        type == null ? List.<BinaryType.EnumConstant>of() : type.constants()) {
      if (constant.ordinal() == object.asLong()) {
        return JsonValue.of(constant.name());
      }
    }
    return JsonValue.of(object.asLong());
  }

  /** An object if every key is a string, and otherwise an array of pairs. */
  private JsonValue map(DataObject map, int depth) {
    List<JsonArray> pairs = new ArrayList<>();
    boolean named = true;
    for (Iterator<DataObject> parts = map.elements().iterator(); parts.hasNext(); ) {
      DataObject key = parts.next();
      named &= key.type() == TypeCode.STRING;
      pairs.add(JsonArray.of(List.of(convert(key, depth + 1), convert(parts.next(), depth + 1))));
    }
    if (!named) {
      return JsonArray.of(pairs);
    }
    JsonObject.Builder members = JsonObject.builder();
    pairs.forEach(pair -> members.put(pair.get(0).unquoted(), pair.get(1)));
    return members.build();
  }

  private JsonValue complex(DataObject object, int depth) {
    ComplexObject fields = requireNonNull(object.asComplex());
    List<Integer> ids = fields.fieldIds(types);
    if (ids == null || fields.hasRawData()) {
      spend(object.size());
      return opaque(object);
    }
    JsonObject.Builder members = JsonObject.builder();
    for (int i = 0; i < ids.size(); i++) {
      members.put(types.fieldName(fields.typeId(), ids.get(i)), convert(fields.field(i), depth));
    }
    return members.build();
  }

  private static JsonValue opaque(DataObject object) {
    byte[] content =
        object.type() == TypeCode.BYTE_ARRAY
            ? object.asBytes()
            : Arrays.copyOfRange(object.bytes(), 1, object.size());
    return JsonValue.of(
        "base64:type" + object.type().code() + ":" + Base64.getEncoder().encodeToString(content));
  }
}
