/**
 * What plans are made of. A statement is first a {@link Logical} tree, which says what its rows
 * are, and then a tree of {@link PlanNode}s, which says how to find them. Both are immutable. Every
 * value has a numbered slot in one frame, so a rewrite never has to renumber anything.
 */
@NullMarked
package io.rowlock.query.plan;

import org.jspecify.annotations.NullMarked;
