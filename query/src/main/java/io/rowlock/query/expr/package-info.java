/** Typed expressions, ready to evaluate over a row of slots. */
@NullMarked
package io.rowlock.query.expr;

import org.jspecify.annotations.NullMarked;
