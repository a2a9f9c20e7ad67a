package io.rowlock.query.catalog;

import io.rowlock.sql.value.Collation;

/**
 * A schema.
 *
 * @param collation the default of its new tables
 */
public record SchemaDefinition(String name, Collation collation) implements CatalogEntry {}
