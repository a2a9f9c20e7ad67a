package io.rowlock.protocol.thin;

import io.rowlock.protocol.thin.data.WireReader;
import io.rowlock.protocol.thin.data.WireWriter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The settings of a cache. Immutable.
 *
 * <pre>
 * in a request    i32 length, i16 count, that many (i16 code, value)
 * in a response   i32 length, every value in a fixed order
 * </pre>
 */
public final class CacheConfiguration {
  public static final CacheConfiguration DEFAULT = new CacheConfiguration(Map.of());

  private final Map<CacheProperty<?>, Object> given;

  private CacheConfiguration(Map<CacheProperty<?>, Object> given) {
    this.given = given;
  }

  public static CacheConfiguration named(String name) {
    return DEFAULT.with(CacheProperty.NAME, Optional.of(name));
  }

  @SuppressWarnings("unchecked") // Only a property's own type of value is ever put under it.
  public <T> T get(CacheProperty<T> property) {
    return (T) given.getOrDefault(property, property.defaultValue());
  }

  public <T> CacheConfiguration with(CacheProperty<T> property, T value) {
    Map<CacheProperty<?>, Object> changed = new HashMap<>(given);
    changed.put(property, value);
    return new CacheConfiguration(changed);
  }

  public static CacheConfiguration readRequest(WireReader in, ProtocolVersion version) {
    in.readInt(); // Clients disagree about what this length covers.
    Map<CacheProperty<?>, Object> given = new HashMap<>();
    for (int left = in.readShort(); left > 0; left--) {
      CacheProperty<?> property = CacheProperty.of(in.readShort());
      given.put(property, property.read(in, version));
    }
    return new CacheConfiguration(given);
  }

  public void writeRequest(WireWriter out, ProtocolVersion version) {
    List<CacheProperty<?>> sent =
        CacheProperty.ALL.stream()
            .filter(property -> given.containsKey(property) && property.isIn(version))
            .toList();
    int length = out.beginLength();
    out.writeShort(sent.size());
    sent.forEach(property -> property.write(out.writeShort(property.code()), this, version));
    out.endLength(length);
  }

  public static CacheConfiguration readResponse(WireReader in, ProtocolVersion version) {
    in.readInt();
    Map<CacheProperty<?>, Object> given = new HashMap<>();
    for (CacheProperty<?> property : CacheProperty.ALL) {
      if (property.isIn(version)) {
        given.put(property, property.read(in, version));
      }
    }
    return new CacheConfiguration(given);
  }

  public void writeResponse(WireWriter out, ProtocolVersion version) {
    int length = out.beginLength();
    for (CacheProperty<?> property : CacheProperty.ALL) {
      if (property.isIn(version)) {
        property.write(out, this, version);
      }
    }
    out.endLength(length);
  }
}
