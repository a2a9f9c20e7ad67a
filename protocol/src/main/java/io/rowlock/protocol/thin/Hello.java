package io.rowlock.protocol.thin;

import io.rowlock.protocol.thin.data.CollectionKind;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.protocol.thin.data.MalformedException;
import io.rowlock.protocol.thin.data.TypeCode;
import io.rowlock.protocol.thin.data.WireReader;
import io.rowlock.protocol.thin.data.WireWriter;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A client's first message.
 *
 * <pre>
 * i8 1, version, i8 client type, [1.7: obj features], [bit 0: obj map of attributes],
 * [1.1, if bytes remain: str user, str password]
 * </pre>
 */
public record Hello(
    Agreement proposal,
    int clientType,
    Map<String, String> attributes,
    @Nullable String user,
    @Nullable String password) {
  /** The client type of this protocol. ODBC and JDBC drivers send others to the same port. */
  public static final int THIN_CLIENT = 2;

  private static final int HANDSHAKE = 1;

  public Hello {
    attributes = Map.copyOf(attributes);
  }

  /** Of an unknown version or client type it reads no further than that. */
  public static Hello read(WireReader in) {
    if (in.readByte() != HANDSHAKE) {
      throw new MalformedException("The first message is not a handshake");
    }
    ProtocolVersion version = ProtocolVersion.read(in);
    int clientType = in.readByte();
    if (!version.isSupported() || clientType != THIN_CLIENT) {
      return new Hello(new Agreement(version, Set.of()), clientType, Map.of(), null, null);
    }
    Agreement proposal =
        new Agreement(version, version.hasFeatures() ? Feature.read(in) : Set.of());
    Map<String, String> attributes =
        proposal.has(Feature.USER_ATTRIBUTES) ? readAttributes(in.readObject()) : Map.of();
    return version.hasCredentials() && in.hasRemaining()
        ? new Hello(
            proposal, clientType, attributes, in.readNullableString(), in.readNullableString())
        : new Hello(proposal, clientType, attributes, null, null);
  }

  public void write(WireWriter out) {
    proposal.version().write(out.writeByte(HANDSHAKE));
    out.writeByte(clientType);
    if (proposal.version().hasFeatures()) {
      Feature.write(proposal.features(), out);
    }
    if (proposal.has(Feature.USER_ATTRIBUTES)) {
      out.writeByte(TypeCode.MAP.code())
          .writeInt(attributes.size())
          .writeByte(CollectionKind.HASH_MAP);
      attributes.forEach((name, value) -> out.writeString(name).writeString(value));
    }
    if (proposal.version().hasCredentials() && user != null) {
      out.writeString(user).writeString(password);
    }
  }

  /** Without the password. */
  @Override
  public String toString() {
    return "Hello[" + proposal + ", user=" + user + "]";
  }

  private static Map<String, String> readAttributes(DataObject map) {
    Map<String, String> attributes = new HashMap<>();
    if (map.type() == TypeCode.MAP) {
      for (Iterator<DataObject> parts = map.elements().iterator(); parts.hasNext(); ) {
        attributes.put(textOf(parts.next()), textOf(parts.next()));
      }
    }
    return attributes;
  }

  private static String textOf(DataObject object) {
    return object.type() == TypeCode.STRING ? object.asString() : object.toString();
  }
}
