package io.rowlock.query.catalog;

import io.rowlock.sql.json.JsonValue;

/**
 * The JSON Schema of a collection's documents.
 *
 * @param strict whether it is enforced
 */
public record Validation(JsonValue schema, boolean strict) {}
