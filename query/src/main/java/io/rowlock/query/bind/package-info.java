/**
 * Turns a syntax tree into a logical tree: resolves names, finds types, and checks privileges. It
 * chooses no index and no order of joins.
 */
@NullMarked
package io.rowlock.query.bind;

import org.jspecify.annotations.NullMarked;
