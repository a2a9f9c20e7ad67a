package io.rowlock.query.layout;

import java.time.ZoneId;
import java.util.Base64;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a table's definition remembers of its cache, if a thin client made it. The names and values
 * of these properties are part of the data format.
 */
public record CacheTraits(Map<String, String> properties) {

  private static final String NAME = "thin.cache";
  private static final String CONFIGURATION = "thin.configuration";
  private static final String ENTITY_ZONE = "thin.entity_zone";
  private static final String KEY_TYPE = "thin.key_type";
  private static final String VALUE_TYPE = "thin.value_type";
  private static final String WRAP_KEY = "thin.wrap_key";
  private static final String WRAP_VALUE = "thin.wrap_value";
  private static final String COLOCATED = "thin.colocated";

  public @Nullable String cacheName() {
    return properties.get(NAME);
  }

  /** The configuration that the cache was made with, as the protocol encodes it. */
  public byte @Nullable [] configuration() {
    String stored = properties.get(CONFIGURATION);
    return stored == null ? null : Base64.getDecoder().decode(stored);
  }

  public void setConfiguration(String cacheName, byte[] configuration) {
    properties.put(NAME, cacheName);
    properties.put(CONFIGURATION, Base64.getEncoder().encodeToString(configuration));
  }

  /** Where the columns of its query entities read instants; null if it has no entities. */
  public @Nullable ZoneId entityZone() {
    String zone = properties.get(ENTITY_ZONE);
    return zone == null ? null : ZoneId.of(zone);
  }

  public void setEntityZone(ZoneId zone) {
    properties.put(ENTITY_ZONE, zone.getId());
  }

  @Nullable String keyType() {
    return properties.get(KEY_TYPE);
  }

  @Nullable String valueType() {
    return properties.get(VALUE_TYPE);
  }

  /** Whether a key of one column is a complex object all the same. */
  boolean wrapsKey() {
    return Boolean.parseBoolean(properties.get(WRAP_KEY));
  }

  /** Whether a value of one column is a complex object all the same. */
  boolean wrapsValue() {
    return Boolean.parseBoolean(properties.getOrDefault(WRAP_VALUE, "true"));
  }

  public void setKeyShape(@Nullable String typeName, boolean wrapped) {
    properties.put(WRAP_KEY, Boolean.toString(wrapped));
    properties.compute(KEY_TYPE, (name, old) -> typeName);
  }

  public void setValueShape(@Nullable String typeName, boolean wrapped) {
    properties.put(WRAP_VALUE, Boolean.toString(wrapped));
    properties.compute(VALUE_TYPE, (name, old) -> typeName);
  }

  /** What the maker of a set asked for. On one node it changes nothing. */
  public boolean isColocated() {
    return Boolean.parseBoolean(properties.get(COLOCATED));
  }

  public void setColocated(boolean colocated) {
    properties.put(COLOCATED, Boolean.toString(colocated));
  }
}
