package io.rowlock.tools.transfer;

import io.rowlock.tools.notation.ValueType;

/**
 * A column that rows are imported into.
 *
 * @param defaulted whether the server has a value for a row that gives none, other than NULL
 */
record TableColumn(
    String name, ValueType type, boolean nullable, boolean defaulted, boolean generated) {}
