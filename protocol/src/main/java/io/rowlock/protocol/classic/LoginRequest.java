package io.rowlock.protocol.classic;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Who a client wants to be: its answer to the greeting, or a CHANGE_USER.
 *
 * @param capabilities those that both sides have
 * @param collation that of the names here, and of the session's text
 * @param schema empty for none
 */
public record LoginRequest(
    int capabilities,
    int collation,
    byte[] user,
    byte[] proof,
    byte[] schema,
    String plugin,
    Map<String, String> attributes) {
  /** What a client speaks that names no plugin. */
  public static final String NATIVE_PLUGIN = "mysql_native_password";

  private static final int MAX_ATTRIBUTES = 256;
  private static final int MAX_ATTRIBUTES_BYTES = 64 * 1024;
  private static final int RESERVED_BYTES = 23;

  /** Whether a client's first message asks for TLS. Its whole answer then follows inside that. */
  public static boolean asksForTls(byte[] message) {
    return Capability.SSL.isIn(new PayloadReader(message).u16());
  }

  public static LoginRequest ofHandshake(byte[] message) {
    PayloadReader in = new PayloadReader(message);
    int capabilities = (int) in.u32() & Capability.ALL;
    if (!Capability.PROTOCOL_41.isIn(capabilities)) {
      throw new MalformedPacket("the client is older than MySQL 4.1");
    }
    int collation = in.skip(Integer.BYTES).u8();
    byte[] user = in.skip(RESERVED_BYTES).terminated();
    byte[] proof =
        Capability.PLUGIN_AUTH_LENENC.isIn(capabilities) ? in.counted() : in.bytes(in.u8());
    byte[] schema = Capability.CONNECT_WITH_DB.isIn(capabilities) ? in.terminated() : new byte[0];
    String plugin = plugin(in, capabilities);
    return new LoginRequest(
        capabilities, collation, user, proof, schema, plugin, attributes(in, capabilities));
  }

  /** The request of a CHANGE_USER on the connection that logged in with this one. */
  public LoginRequest changedBy(PayloadReader in) {
    byte[] newUser = in.terminated();
    byte[] newProof = in.bytes(in.u8());
    byte[] newSchema = in.terminated();
    int newCollation = in.remaining() > 0 ? in.u16() : collation;
    String newPlugin = plugin(in, capabilities);
    return new LoginRequest(
        capabilities,
        newCollation,
        newUser,
        newProof,
        newSchema,
        newPlugin,
        attributes(in, capabilities));
  }

  public boolean has(Capability capability) {
    return capability.isIn(capabilities);
  }

  private static String plugin(PayloadReader in, int capabilities) {
    return Capability.PLUGIN_AUTH.isIn(capabilities)
        ? new String(in.terminated(), UTF_8)
        : NATIVE_PLUGIN;
  }

  private static Map<String, String> attributes(PayloadReader in, int capabilities) {
    Map<String, String> attributes = new LinkedHashMap<>();
    if (Capability.CONNECT_ATTRS.isIn(capabilities) && in.remaining() > 0) {
      PayloadReader pairs = new PayloadReader(in.counted());
      while (pairs.remaining() > 0) {
        if (pairs.remaining() > MAX_ATTRIBUTES_BYTES || attributes.size() == MAX_ATTRIBUTES) {
          throw new MalformedPacket(
              "a client may have %d attributes of %d bytes in all"
                  .formatted(MAX_ATTRIBUTES, MAX_ATTRIBUTES_BYTES));
        }
        attributes.put(new String(pairs.counted(), UTF_8), new String(pairs.counted(), UTF_8));
      }
    }
    return attributes;
  }
}
