package io.rowlock.query.catalog;

import io.rowlock.sql.ast.Expression;

/** A CHECK constraint. */
public record CheckDefinition(String name, Expression condition, boolean enforced) {}
