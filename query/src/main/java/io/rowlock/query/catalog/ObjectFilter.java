package io.rowlock.query.catalog;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The objects that a query of a system table can be about. Leaving out others only saves work.
 *
 * @param schema if not null, the only schema
 * @param name if not null, the only name within a schema
 */
public record ObjectFilter(
    @Nullable String schema, @Nullable String name, Predicate<ObjectName> condition) {

  public boolean allows(ObjectName object) {
    return (schema == null || schema.equals(object.schema()))
        && (name == null || name.equals(object.name()))
        && condition.test(object);
  }
}
