package io.rowlock.thinclient.operation;

import io.rowlock.protocol.thin.CacheProperty;
import io.rowlock.protocol.thin.data.BinaryIds;
import io.rowlock.protocol.thin.data.BinaryType;
import io.rowlock.protocol.thin.data.ComplexObject;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.query.object.BinaryTypes;
import io.rowlock.thinclient.cache.Cache;
import java.util.List;
import java.util.UUID;

/**
 * Ignite's division of keys. Rowlock does not store by it, but applications share out a scan by it.
 * A key's partition comes from the hash code that it has as a Java object.
 */
final class Partitions {
  /** Asks a scan for every partition. */
  static final int ALL = -1;

  private static final int OF_PARTITIONED = 1024;
  private static final int OF_REPLICATED = 512;

  private Partitions() {}

  static int countOf(Cache cache) {
    return cache.configuration().get(CacheProperty.MODE) == CacheProperty.REPLICATED
        ? OF_REPLICATED
        : OF_PARTITIONED;
  }

  static int of(DataObject key, Cache cache, BinaryTypes types) {
    int hash = javaHashOf(affinityOf(key, cache, types));
    return (hash ^ (hash >>> 16)) & (countOf(cache) - 1);
  }

  /** The key's affinity field if its type has one, and otherwise the key. */
  private static DataObject affinityOf(DataObject key, Cache cache, BinaryTypes types) {
    ComplexObject complex = key.asComplex();
    if (complex == null) {
      return key;
    }
    BinaryType type = types.find(complex.typeId());
    String field = type == null ? null : type.affinityField();
    for (CacheProperty.KeyConfiguration configured :
        cache.configuration().get(CacheProperty.KEYS)) {
      field =
          BinaryIds.ofName(configured.type()) == complex.typeId()
              ? configured.affinityField()
              : field;
    }
    List<Integer> ids = complex.fieldIds(types);
    int place = field == null || ids == null ? -1 : ids.indexOf(BinaryIds.ofName(field));
    return place < 0 ? key : complex.field(place);
  }

  private static int javaHashOf(DataObject object) {
    ComplexObject complex = object.asComplex();
    if (complex != null) {
      return complex.hash();
    }
    return switch (object.type()) {
      case BYTE, SHORT, CHAR, INT -> (int) object.asLong();
      case FLOAT -> object.payload().readInt();
      case LONG, DOUBLE, DATE, TIME, TIMESTAMP -> Long.hashCode(object.payload().readLong());
      case BOOLEAN -> Boolean.hashCode(object.asBoolean());
      case STRING -> object.asString().hashCode();
      case UUID -> object.asUuid().hashCode();
      case DECIMAL -> object.asDecimal().hashCode();
      case BINARY_ENUM -> 31 * object.enumTypeId() + (int) object.asLong();
      default -> object.hashCode();
    };
  }
}
