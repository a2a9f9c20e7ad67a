package io.rowlock.protocol.thin;

import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.protocol.thin.data.WireReader;
import io.rowlock.protocol.thin.data.WireWriter;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Set;
import java.util.stream.Collectors;

/** The feature bits of version 1.7 whose layouts this package knows. */
public enum Feature {
  USER_ATTRIBUTES(0),
  CLUSTER_STATES(2),
  CLUSTER_GROUPS(4),
  DEFAULT_QUERY_TIMEOUT(6),
  QUERY_PARTITIONS(7),
  BINARY_CONFIGURATION(8),
  HEARTBEAT(11),
  ALL_AFFINITY_MAPPINGS(13),
  INDEX_QUERY(14),
  INDEX_QUERY_LIMIT(15),
  TRANSACTION_AWARE_QUERIES(18),
  FORCED_DEACTIVATION(19),
  QUERY_INITIATOR(23);

  private final int bit;

  Feature(int bit) {
    this.bit = bit;
  }

  /** Other bits are left out. */
  static Set<Feature> read(WireReader in) {
    DataObject mask = in.readObject();
    BitSet bits = mask.isNull() ? new BitSet() : BitSet.valueOf(mask.asBytes());
    return Arrays.stream(values())
        .filter(feature -> bits.get(feature.bit))
        .collect(Collectors.toUnmodifiableSet());
  }

  static void write(Set<Feature> features, WireWriter out) {
    BitSet bits = new BitSet();
    features.forEach(feature -> bits.set(feature.bit));
    out.writeObject(DataObject.ofBytes(bits.toByteArray()));
  }
}
