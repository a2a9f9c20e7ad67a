package io.rowlock.protocol.thin;

import io.rowlock.protocol.thin.data.WireReader;
import io.rowlock.protocol.thin.data.WireWriter;

/** A version of the protocol: three {@code i16}. */
public record ProtocolVersion(int major, int minor, int patch) {
  public static final ProtocolVersion NEWEST = new ProtocolVersion(1, 7, 0);

  /** Stands in a refusal that has nothing to do with the version. */
  public static final ProtocolVersion NONE = new ProtocolVersion(0, 0, 0);

  static ProtocolVersion read(WireReader in) {
    return new ProtocolVersion(in.readShort(), in.readShort(), in.readShort());
  }

  void write(WireWriter out) {
    out.writeShort(major).writeShort(minor).writeShort(patch);
  }

  public boolean isSupported() {
    return major == 1 && minor >= 0 && minor <= NEWEST.minor && patch == 0;
  }

  public boolean hasCredentials() {
    return isAtLeast(1);
  }

  public boolean hasFieldPrecision() {
    return isAtLeast(2);
  }

  /** It also has the node's id in the handshake. */
  public boolean hasResponseFlags() {
    return isAtLeast(4);
  }

  public boolean hasExpiryPolicies() {
    return isAtLeast(6);
  }

  public boolean hasFeatures() {
    return isAtLeast(7);
  }

  private boolean isAtLeast(int wantedMinor) {
    return major > 1 || (major == 1 && minor >= wantedMinor);
  }

  @Override
  public String toString() {
    return major + "." + minor + "." + patch;
  }
}
