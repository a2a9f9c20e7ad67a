package io.rowlock.protocol.thin;

import java.util.Set;

/** A version and features: what a hello proposes, and what then governs a connection's layouts. */
public record Agreement(ProtocolVersion version, Set<Feature> features) {
  public Agreement {
    features = Set.copyOf(features);
  }

  public boolean has(Feature feature) {
    return features.contains(feature);
  }
}
