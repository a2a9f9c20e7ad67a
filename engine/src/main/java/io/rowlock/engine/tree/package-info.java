/**
 * Copy-on-write B+trees over byte keys.
 *
 * <p>A {@link io.rowlock.engine.tree.Forest} is every tree at one moment. An {@link
 * io.rowlock.engine.tree.Edit} makes the next forest, and its number is the <em>generation</em> in
 * which its nodes are born. Once an edit is finished its nodes never change.
 */
@NullMarked
package io.rowlock.engine.tree;

import org.jspecify.annotations.NullMarked;
