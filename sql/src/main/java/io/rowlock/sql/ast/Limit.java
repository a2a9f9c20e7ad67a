package io.rowlock.sql.ast;

import org.jspecify.annotations.Nullable;

/**
 * {@code LIMIT} and {@code OFFSET}, at least one of them. Each is an integer literal, a parameter
 * or, in a procedure, the {@link Expression.Column} that names one of its parameters.
 */
public record Limit(@Nullable Expression count, @Nullable Expression offset) {}
