package io.rowlock.sql.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rowlock.sql.error.GeneralError;
import io.rowlock.sql.json.JsonArray;
import io.rowlock.sql.json.JsonObject;
import io.rowlock.sql.json.JsonValue;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;

/**
 * The stored form of JSON: a tag byte, then
 *
 * <pre>
 * 0 null, 1 false, 2 true   nothing
 * 3 integer                 zigzag varint
 * 4 unsigned integer        varint
 * 5 double                  IEEE 754, 8 bytes, big-endian
 * 6 decimal                 zigzag varint scale, varint length, unscaled two's complement, big-endian
 * 7 string                  varint length, UTF-8
 * 8 array                   varint count, the elements
 * 9 object                  varint count; in member order: varint length, UTF-8 name, value
 * 10 an SQL value as text   a byte for its {@link JsonValue.Origin}, then as a string
 * </pre>
 */
public final class JsonCodec {
  private static final int NULL = 0;
  private static final int FALSE = 1;
  private static final int TRUE = 2;
  private static final int INTEGER = 3;
  private static final int UNSIGNED = 4;
  private static final int DOUBLE = 5;
  private static final int DECIMAL = 6;
  private static final int STRING = 7;
  private static final int ARRAY = 8;
  private static final int OBJECT = 9;
  private static final int TYPED_STRING = 10;
  private static final List<JsonValue.Origin> ORIGINS = List.of(JsonValue.Origin.values());

  private JsonCodec() {}

  public static byte[] encode(JsonValue value) {
    ByteSink out = new ByteSink((int) value.weight() + 16);
    write(value, out);
    return out.toBytes();
  }

  private static void write(JsonValue value, ByteSink out) {
    if (value instanceof JsonValue.Text text) {
      if (text.origin() == JsonValue.Origin.STRING) {
        out.put(STRING);
      } else {
        out.put(TYPED_STRING);
        out.put(ORIGINS.indexOf(text.origin()));
      }
      out.putSized(text.value().getBytes(UTF_8));
    } else if (value instanceof JsonValue.Int integer) {
      out.put(INTEGER);
      out.putVarint(zigzag(integer.value()));
    } else if (value instanceof JsonObject object) {
      out.put(OBJECT);
      out.putVarint(object.size());
      for (int i = 0; i < object.size(); i++) {
        out.putSized(object.name(i).getBytes(UTF_8));
        write(object.value(i), out);
      }
    } else if (value instanceof JsonArray array) {
      out.put(ARRAY);
      out.putVarint(array.size());
      array.elements().forEach(element -> write(element, out));
    } else if (value instanceof JsonValue.Real real) {
      out.put(DOUBLE);
      out.putBigEndian(Double.doubleToLongBits(real.value()), Long.BYTES);
    } else if (value instanceof JsonValue.Unsigned unsigned) {
      out.put(UNSIGNED);
      out.putVarint(unsigned.bits());
    } else if (value instanceof JsonValue.Decimal exact) {
      out.put(DECIMAL);
      out.putVarint(zigzag(exact.decimal().scale()));
      out.putSized(exact.decimal().unscaledValue().toByteArray());
    } else {
      out.put(value instanceof JsonValue.Bool bool ? (bool.value() ? TRUE : FALSE) : NULL);
    }
  }

  static JsonValue read(ByteSource in) {
    int tag = in.next();
    return switch (tag) {
      case NULL -> JsonValue.NULL;
      case FALSE -> JsonValue.FALSE;
      case TRUE -> JsonValue.TRUE;
      case INTEGER -> JsonValue.of(unzigzag(in.varint()));
      case UNSIGNED -> JsonValue.ofUnsigned(in.varint());
      case DOUBLE -> JsonValue.of(Double.longBitsToDouble(in.bigEndian(Long.BYTES)));
      case DECIMAL -> {
        int scale = (int) unzigzag(in.varint());
        yield JsonValue.of(new BigDecimal(new BigInteger(in.bytes(in.count())), scale));
      }
      case STRING -> JsonValue.of(in.text(in.count()));
      case TYPED_STRING -> {
        JsonValue.Origin origin = ORIGINS.get(in.next());
        yield new JsonValue.Text(in.text(in.count()), origin);
      }
      case ARRAY -> readArray(in);
      case OBJECT -> readObject(in);
      default -> throw GeneralError.INTERNAL.error("unknown tag " + tag + " in stored JSON");
    };
  }

  private static JsonValue readArray(ByteSource in) {
    JsonValue[] elements = new JsonValue[in.count()];
    for (int i = 0; i < elements.length; i++) {
      elements[i] = read(in);
    }
    return JsonArray.of(List.of(elements));
  }

  private static JsonValue readObject(ByteSource in) {
    String[] names = new String[in.count()];
    JsonValue[] values = new JsonValue[names.length];
    for (int i = 0; i < names.length; i++) {
      names[i] = in.text(in.count());
      values[i] = read(in);
    }
    return JsonObject.ofOrdered(names, values);
  }

  private static long zigzag(long value) {
    return (value << 1) ^ (value >> 63);
  }

  private static long unzigzag(long value) {
    return (value >>> 1) ^ -(value & 1);
  }
}
