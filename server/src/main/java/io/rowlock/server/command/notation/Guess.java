package io.rowlock.server.command.notation;

/**
 * The type for a new column.
 *
 * @param sql as {@code CREATE TABLE} has it
 */
public record Guess(ValueType type, String sql) {}
