package io.rowlock.sql.ast;

/** {@code column = value}, where the value may be a bare {@link Expression.Default}. */
public record Assignment(Expression.Column column, Expression value) {}
