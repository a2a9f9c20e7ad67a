package io.rowlock.tools.notation;

/**
 * The type for a new column.
 *
 * @param sql as {@code CREATE TABLE} has it
 */
public record Guess(ValueType type, String sql) {}
