package io.rowlock.server.command.transfer;

import io.rowlock.server.command.notation.ValueType;

/**
 * A column that rows are imported into.
 *
 * @param defaulted whether the server has a value for a row that gives none, other than NULL
 */
record TableColumn(
    String name, ValueType type, boolean nullable, boolean defaulted, boolean generated) {}
