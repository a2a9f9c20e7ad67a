package io.rowlock.thinclient.cache;

import io.rowlock.protocol.thin.CacheConfiguration;
import io.rowlock.protocol.thin.CacheProperty;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.layout.CacheTraits;
import io.rowlock.query.object.JavaType;
import io.rowlock.sql.error.GeneralError;
import io.rowlock.sql.error.QueryException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Ignite's {@code CREATE TABLE ... WITH "name=value,..."}, which shapes the table's cache. */
record TableParameters(Map<String, String> given) {
  private static final Set<String> KNOWN =
      Set.of(
          "TEMPLATE",
          "BACKUPS",
          "ATOMICITY",
          "WRITE_SYNCHRONIZATION_MODE",
          "CACHE_GROUP",
          "AFFINITY_KEY",
          "AFFINITYKEY",
          "CACHE_NAME",
          "DATA_REGION",
          "KEY_TYPE",
          "VALUE_TYPE",
          "WRAP_KEY",
          "WRAP_VALUE",
          "PARALLELISM",
          "PK_INLINE_SIZE",
          "AFFINITY_INDEX_INLINE_SIZE");

  TableParameters {
    for (String name : given.keySet()) {
      if (!KNOWN.contains(name)) {
        throw GeneralError.NOT_SUPPORTED.error("the table parameter " + name);
      }
    }
  }

  CacheConfiguration configuration(ObjectName table) {
    CacheConfiguration configuration =
        CacheConfiguration.named(
                given.getOrDefault("CACHE_NAME", "SQL_" + table.schema() + "_" + table.name()))
            .with(CacheProperty.GROUP, Optional.ofNullable(given.get("CACHE_GROUP")))
            .with(CacheProperty.DATA_REGION, Optional.ofNullable(given.get("DATA_REGION")))
            .with(
                CacheProperty.MODE,
                CacheProperty.REPLICATED
                    + choice("TEMPLATE", "PARTITIONED", "REPLICATED", "PARTITIONED"))
            .with(CacheProperty.ATOMICITY, choice("ATOMICITY", "ATOMIC", "TRANSACTIONAL", "ATOMIC"))
            .with(
                CacheProperty.WRITE_SYNCHRONIZATION,
                choice(
                    "WRITE_SYNCHRONIZATION_MODE",
                    "FULL_SYNC",
                    "FULL_SYNC",
                    "FULL_ASYNC",
                    "PRIMARY_SYNC"));
    String backups = given.getOrDefault("BACKUPS", "0");
    if (!backups.matches("\\d{1,9}")) {
      throw invalid("BACKUPS");
    }
    return configuration.with(CacheProperty.BACKUPS, Integer.parseInt(backups));
  }

  void setShapes(CacheTraits traits) {
    String keyType = given.get("KEY_TYPE");
    String valueType = given.get("VALUE_TYPE");
    boolean standardKey = keyType == null || JavaType.named(keyType) != JavaType.OBJECT;
    boolean standardValue = valueType != null && JavaType.named(valueType) != JavaType.OBJECT;
    traits.setKeyShape(standardKey ? null : keyType, isOn("WRAP_KEY", !standardKey));
    traits.setValueShape(standardValue ? null : valueType, isOn("WRAP_VALUE", !standardValue));
  }

  private boolean isOn(String name, boolean otherwise) {
    return choice(name, otherwise ? "TRUE" : "FALSE", "FALSE", "TRUE") == 1;
  }

  /** The place of the value among the choices, which are in the order of their codes. */
  private int choice(String name, String otherwise, String... choices) {
    int place =
        List.of(choices).indexOf(given.getOrDefault(name, otherwise).toUpperCase(Locale.ROOT));
    if (place < 0) {
      throw invalid(name);
    }
    return place;
  }

  private QueryException invalid(String name) {
    return GeneralError.NOT_SUPPORTED.error("the table parameter " + name + "=" + given.get(name));
  }
}
