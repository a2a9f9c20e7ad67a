package io.rowlock.query.catalog;

/** One row of the catalog. */
public sealed interface CatalogEntry permits SchemaDefinition, Relation, ProcedureDefinition {}
