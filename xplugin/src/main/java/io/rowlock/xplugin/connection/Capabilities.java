package io.rowlock.xplugin.connection;

import com.google.protobuf.ByteString;
import io.rowlock.protocol.x.Compression;
import io.rowlock.protocol.x.message.XConnection;
import io.rowlock.protocol.x.message.XData;
import io.rowlock.sql.json.JsonObject;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.sql.json.Utf8;
import io.rowlock.xplugin.data.Scalars;
import io.rowlock.xplugin.error.XError;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a client has asked for before logging in. Immutable. */
record Capabilities(
    boolean tls,
    boolean interactive,
    boolean handlesExpiry,
    Map<String, String> attributes,
    Compression.@Nullable Options compression) {
  static final Capabilities INITIAL = new Capabilities(false, false, false, Map.of(), null);
  static final String ATTRIBUTES = "session_connect_attrs";

  static final int MAX_KEY_BYTES = 32;
  static final int MAX_VALUE_BYTES = 1024;
  static final int MAX_ATTRIBUTES_BYTES = 64 * 1024;

  /** The answer to CapabilitiesGet. */
  XConnection.Capabilities describe(List<String> mechanisms) {
    XData.Members.Member algorithms =
        XData.Members.Member.newBuilder()
            .setKey("algorithm")
            .setValue(
                list(
                    Stream.of(Compression.Algorithm.values())
                        .map(Compression.Algorithm::wireName)
                        .toList()))
            .build();
    return XConnection.Capabilities.newBuilder()
        .addCapabilities(capability("tls", flag(tls)))
        .addCapabilities(capability("authentication.mechanisms", list(mechanisms)))
        .addCapabilities(capability("doc.formats", text("text")))
        .addCapabilities(capability("client.interactive", flag(interactive)))
        .addCapabilities(
            capability(
                "compression",
                XData.Any.newBuilder()
                    .setType(XData.Any.Type.OBJECT)
                    .setObj(XData.Members.newBuilder().addFld(algorithms))
                    .build()))
        .addCapabilities(capability("node_type", text("mysql")))
        .addCapabilities(capability("client.pwd_expire_ok", flag(handlesExpiry)))
        .build();
  }

  /** These with all the changes of a CapabilitiesSet, unless one of them fails. */
  Capabilities with(List<XConnection.Capability> changes) {
    Capabilities changed = this;
    Set<String> seen = new HashSet<>();
    for (XConnection.Capability change : changes) {
      if (!seen.add(change.getName())) {
        throw XError.DUPLICATE_CAPABILITY.error(change.getName());
      }
      changed = changed.with(change.getName(), Scalars.json(change.getValue()));
    }
    return changed;
  }

  private Capabilities with(String name, JsonValue value) {
    return switch (name) {
      case "tls" -> {
        if (tls || !isOn(name, value)) {
          throw XError.CAPABILITY_REFUSED.error(name);
        }
        yield new Capabilities(true, interactive, handlesExpiry, attributes, compression);
      }
      case "client.interactive" ->
          new Capabilities(tls, isOn(name, value), handlesExpiry, attributes, compression);
      case "client.pwd_expire_ok" ->
          new Capabilities(tls, interactive, isOn(name, value), attributes, compression);
      case ATTRIBUTES ->
          new Capabilities(
              tls, interactive, handlesExpiry, attributesOf(members(name, value)), compression);
      case "compression" ->
          new Capabilities(
              tls, interactive, handlesExpiry, attributes, compressionOf(members(name, value)));
      case "authentication.mechanisms", "doc.formats", "node_type" ->
          throw XError.CAPABILITY_REFUSED.error(name);
      default -> throw XError.UNKNOWN_CAPABILITY.error(name);
    };
  }

  private static Map<String, String> attributesOf(JsonObject members) {
    Map<String, String> attributes = new LinkedHashMap<>();
    long totalBytes = 0;
    for (int i = 0; i < members.size(); i++) {
      String key = members.name(i);
      if (!(members.value(i) instanceof JsonValue.Text value)) {
        throw XError.ATTRIBUTE_TYPE.error();
      }
      if (key.isEmpty()) {
        throw XError.ATTRIBUTE_KEY_EMPTY.error();
      }
      if (Utf8.length(key) > MAX_KEY_BYTES) {
        throw XError.ATTRIBUTE_KEY_LENGTH.error(
            key.substring(0, Math.min(key.length(), MAX_KEY_BYTES)), MAX_KEY_BYTES);
      }
      if (Utf8.length(value.value()) > MAX_VALUE_BYTES) {
        throw XError.ATTRIBUTE_VALUE_LENGTH.error(key, MAX_VALUE_BYTES);
      }
      totalBytes += Utf8.length(key) + Utf8.length(value.value());
      attributes.put(key, value.value());
    }
    if (totalBytes > MAX_ATTRIBUTES_BYTES) {
      throw XError.ATTRIBUTES_LENGTH.error(MAX_ATTRIBUTES_BYTES);
    }
    return attributes;
  }

  private static Compression.Options compressionOf(JsonObject options) {
    JsonValue name = options.get("algorithm");
    if (name == null) {
      throw XError.ALGORITHM_REQUIRED.error();
    }
    Compression.Algorithm algorithm =
        Stream.of(Compression.Algorithm.values())
            .filter(each -> each.wireName().equalsIgnoreCase(name.unquoted()))
            .findFirst()
            .orElseThrow(XError.UNKNOWN_ALGORITHM::error);
    int level = algorithm.defaultLevel();
    boolean mixesTypes = true;
    long maxFrames = 0;
    for (int i = 0; i < options.size(); i++) {
      JsonValue value = options.value(i);
      switch (options.name(i)) {
        case "algorithm" -> {}
        case "level" -> level = algorithm.clamp(number(value));
        case "server_combine_mixed_messages" -> mixesTypes = isOn("compression", value);
        case "server_max_combine_messages" -> maxFrames = number(value);
        default -> throw XError.UNKNOWN_COMPRESSION_OPTION.error(options.name(i));
      }
    }
    return new Compression.Options(
        algorithm, level, mixesTypes, maxFrames > 0 ? maxFrames : Long.MAX_VALUE);
  }

  private static boolean isOn(String capability, JsonValue value) {
    if (value instanceof JsonValue.Bool flag) {
      return flag.value();
    } else if (value instanceof JsonValue.Int number) {
      return number.value() != 0;
    }
    throw XError.CAPABILITY_REFUSED.error(capability);
  }

  private static long number(JsonValue value) {
    if (value instanceof JsonValue.Int number) {
      return number.value();
    }
    throw XError.CAPABILITY_REFUSED.error("compression");
  }

  private static JsonObject members(String capability, JsonValue value) {
    if (value instanceof JsonObject members) {
      return members;
    }
    throw XError.CAPABILITY_REFUSED.error(capability);
  }

  private static XConnection.Capability capability(String name, XData.Any value) {
    return XConnection.Capability.newBuilder().setName(name).setValue(value).build();
  }

  private static XData.Any flag(boolean value) {
    return scalar(XData.Scalar.newBuilder().setType(XData.Scalar.Type.V_BOOL).setVBool(value));
  }

  private static XData.Any text(String value) {
    return scalar(
        XData.Scalar.newBuilder()
            .setType(XData.Scalar.Type.V_STRING)
            .setVString(XData.Scalar.Text.newBuilder().setValue(ByteString.copyFromUtf8(value))));
  }

  private static XData.Any scalar(XData.Scalar.Builder scalar) {
    return XData.Any.newBuilder().setType(XData.Any.Type.SCALAR).setScalar(scalar).build();
  }

  private static XData.Any list(List<String> values) {
    return XData.Any.newBuilder()
        .setType(XData.Any.Type.ARRAY)
        .setArray(
            XData.Elements.newBuilder()
                .addAllValue(values.stream().map(Capabilities::text).toList()))
        .build();
  }
}
