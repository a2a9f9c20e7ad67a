package io.rowlock.query.table;

import io.rowlock.sql.value.Value;

/**
 * A row that exists, as its writer needs it.
 *
 * @param values at least the {@link Table#decodeEssential essential} columns; not to be changed
 */
public record Row(byte[] key, byte[] stored, Value[] values) {}
