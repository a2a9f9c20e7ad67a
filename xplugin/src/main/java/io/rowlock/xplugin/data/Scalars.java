package io.rowlock.xplugin.data;

import com.google.protobuf.ByteString;
import io.rowlock.protocol.x.ColumnMetadata;
import io.rowlock.protocol.x.message.XData;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.error.GeneralError;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.json.JsonArray;
import io.rowlock.sql.json.JsonObject;
import io.rowlock.sql.json.JsonParser;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.sql.value.CharacterSet;
import io.rowlock.sql.value.RawBytes;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import io.rowlock.xplugin.error.XError;
import org.jspecify.annotations.Nullable;

/** Reads the protocol's Scalar and Any. */
public final class Scalars {
  private Scalars() {}

  /** Strings and octets are text if they are UTF-8, as they would be inside SQL, and else bytes. */
  public static Constant constant(XData.Scalar scalar) {
    return switch (scalar.getType()) {
      case V_NULL -> Constant.NULL;
      case V_BOOL -> Constant.of(scalar.getVBool());
      case V_SINT -> Constant.of(scalar.getVSignedInt());
      // Clients send every positive number this way, and "n - 1" must be able to go below zero.
      case V_UINT ->
          scalar.getVUnsignedInt() >= 0
              ? Constant.of(scalar.getVUnsignedInt())
              : Constant.of(Value.ofUnsigned(scalar.getVUnsignedInt()));
      case V_DOUBLE -> finite(scalar.getVDouble());
      // The float 0.1 means 0.1, not the double that lies nearest to its bits.
      case V_FLOAT -> finite(Double.parseDouble(Float.toString(scalar.getVFloat())));
      case V_STRING -> string(scalar.getVString().getValue());
      case V_OCTETS -> octets(scalar.getVOctets());
    };
  }

  /** The text of SQL, whose strings may hold any bytes. Plain UTF-8 is copied only once. */
  public static String statement(ByteString bytes, Syntax syntax) {
    return syntax.characterSet() == CharacterSet.UTF8MB4 && bytes.isValidUtf8()
        ? bytes.toStringUtf8()
        : RawBytes.decode(bytes.toByteArray(), syntax.characterSet());
  }

  /** Fails unless the bytes are UTF-8. */
  public static String text(ByteString bytes, String where) {
    if (!bytes.isValidUtf8()) {
      throw XError.INVALID_TEXT.error(where);
    }
    return bytes.toStringUtf8();
  }

  /**
   * The arguments of admin commands and the values of capabilities are JSON in all but spelling.
   */
  public static JsonValue json(XData.Any any) {
    return switch (any.getType()) {
      case SCALAR -> json(any.getScalar());
      case ARRAY ->
          JsonArray.of(any.getArray().getValueList().stream().map(Scalars::json).toList());
      case OBJECT -> {
        JsonObject.Builder members = JsonObject.builder();
        any.getObj()
            .getFldList()
            .forEach(
                member ->
                    members.put(text(member.getKeyBytes(), "a key"), json(member.getValue())));
        yield members.build();
      }
    };
  }

  /** The JSON value of a constant that {@link #constant} made. Null for bytes that are no text. */
  public static @Nullable JsonValue json(Value value, SqlType type) {
    if (value instanceof Value.Text text) {
      return JsonValue.of(text.text());
    } else if (value instanceof Value.Int whole) {
      return type.kind() == TypeKind.BOOLEAN
          ? JsonValue.of(whole.isTrue())
          : JsonValue.of(whole.value());
    } else if (value instanceof Value.Unsigned unsigned) {
      return JsonValue.ofUnsigned(unsigned.bits());
    } else if (value instanceof Value.Float64 real) {
      return JsonValue.of(real.value());
    } else if (value instanceof Value.Json json) {
      return json.tree();
    }
    return value.isNull() ? JsonValue.NULL : null;
  }

  private static JsonValue json(XData.Scalar scalar) {
    Constant constant = constant(scalar);
    JsonValue json = json(constant.value(), constant.type());
    if (json == null) {
      throw XError.INVALID_TEXT.error("an argument");
    }
    return json;
  }

  private static Constant finite(double number) {
    if (!Double.isFinite(number)) {
      throw XError.BAD_EXPRESSION.error("Invalid value for a number: " + number);
    }
    return Constant.of(number);
  }

  private static Constant octets(XData.Scalar.Octets octets) {
    return switch (octets.getContentType()) {
      case ColumnMetadata.CONTENT_JSON ->
          Constant.of(Value.of(JsonParser.parse(octets.getValue().toByteArray())));
      case ColumnMetadata.CONTENT_GEOMETRY ->
          throw GeneralError.NOT_SUPPORTED.error("spatial types");
      default -> string(octets.getValue());
    };
  }

  /** It makes one copy, which is all that the memory of a large request allows for. */
  private static Constant string(ByteString value) {
    return value.isValidUtf8()
        ? Constant.of(value.toStringUtf8())
        : Constant.of(Value.of(value.toByteArray()));
  }
}
