/**
 * SQL values, their types, and the collations by which text compares. Everything here is immutable.
 */
@NullMarked
package io.rowlock.sql.value;

import org.jspecify.annotations.NullMarked;
