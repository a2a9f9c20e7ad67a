/**
 * Turns values of one type into another by MySQL's rules: for operands, casts, comparisons and
 * columns.
 */
@NullMarked
package io.rowlock.sql.convert;

import org.jspecify.annotations.NullMarked;
