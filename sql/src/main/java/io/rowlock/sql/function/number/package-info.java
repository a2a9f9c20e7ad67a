/** Arithmetic, bit operators and mathematical functions. */
@NullMarked
package io.rowlock.sql.function.number;

import org.jspecify.annotations.NullMarked;
