package io.rowlock.protocol.thin;

import static java.util.Objects.requireNonNull;

import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.protocol.thin.data.WireReader;
import io.rowlock.protocol.thin.data.WireWriter;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The answer to a {@link Hello}. Its layout follows the version that the client proposed. */
public sealed interface HelloReply {
  void write(WireWriter out, ProtocolVersion proposed);

  static HelloReply read(WireReader in, ProtocolVersion proposed) {
    if (in.readBoolean()) {
      return new Accepted(
          proposed.hasFeatures() ? Feature.read(in) : Set.of(),
          proposed.hasResponseFlags() ? in.readObject().asUuid() : null);
    }
    return new Refused(
        ProtocolVersion.read(in),
        in.readString(),
        in.hasRemaining() ? Status.of(in.readInt()) : Status.FAILED);
  }

  /** {@code bool 1, [1.7: obj features], [1.4: obj node id]}. */
  record Accepted(Set<Feature> features, @Nullable UUID nodeId) implements HelloReply {
    @Override
    public void write(WireWriter out, ProtocolVersion proposed) {
      out.writeBoolean(true);
      if (proposed.hasFeatures()) {
        Feature.write(features, out);
      }
      if (proposed.hasResponseFlags()) {
        out.writeObject(DataObject.ofUuid(requireNonNull(nodeId)));
      }
    }
  }

  /**
   * {@code bool 0, version, str message, [1.1: i32 status]}.
   *
   * @param offered the version to try next, on the same connection
   */
  record Refused(ProtocolVersion offered, String message, Status status) implements HelloReply {
    @Override
    public void write(WireWriter out, ProtocolVersion proposed) {
      offered.write(out.writeBoolean(false));
      out.writeString(message);
      if (proposed.hasCredentials()) {
        out.writeInt(status.code());
      }
    }
  }
}
