package io.rowlock.query.catalog;

/** A table or a view. They share one space of names. */
public sealed interface Relation extends CatalogEntry permits TableDefinition, ViewDefinition {
  ObjectName name();
}
