/**
 * The operators that a plan is made of.
 *
 * <p>A statement has one flat array of slots, its <em>frame</em>. Each operator puts its current
 * row into its own slots, where expressions, those of subqueries too, read it. A plan belongs to
 * one {@link io.rowlock.query.exec.Execution}, and so to one attempt at its statement.
 */
@NullMarked
package io.rowlock.query.exec;

import org.jspecify.annotations.NullMarked;
