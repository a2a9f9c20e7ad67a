/** Arithmetic, bit operators and mathematical functions. */
@NullMarked
package io.rowlock.query.function.number;

import org.jspecify.annotations.NullMarked;
