/** Typed expressions, ready to evaluate over a row of slots. */
@NullMarked
package io.rowlock.sql.expr;

import org.jspecify.annotations.NullMarked;
